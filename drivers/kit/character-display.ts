import type { Size } from '../../shared/config/schema.ts';
import { Canvas } from './canvas.ts';
import type { CharacterMap } from './character-maps.ts';
import { fontBitmap, sameShape } from './font.ts';
import { FrameBuffer } from './frame-buffer.ts';
import type { Bitmap, Cell, Glyph } from './glyph.ts';
import { GlyphSlots } from './glyph-slots.ts';
import { isBlank, pairTable, toAscii, toLatin1 } from '../../shared/look-alike.ts';

/** One thing to send to the device. The code of a user character is its slot. */
export type DisplayUpdate =
  | { readonly kind: 'define'; readonly slot: number; readonly rows: Bitmap }
  | { readonly kind: 'write'; readonly x: number; readonly y: number; readonly cells: readonly number[] };

export interface CharacterDisplayOptions {
  readonly characters: CharacterMap;
  /** How many user characters the device has. The default is 8. */
  readonly slots?: number;
  /** Writes with at most this many unchanged cells between them are joined. The default is 0. */
  readonly bridge?: number;
}

const SPACE = 0x20;
const QUESTION_MARK = 0x3f;
// For the two ASCII characters that the Japanese ROM lacks.
const SECOND_CHOICES = pairTable('\\/ ~-');

/** A code in the ROM, or a glyph with the code to show if it gets no slot. */
interface Choice {
  readonly code: number;
  readonly glyph?: Glyph;
}

/** A canvas for a display with a ROM and a few user characters, which works out what to send to it. */
export class CharacterDisplay extends Canvas {
  private readonly codes: FrameBuffer<number>;
  private slots: GlyphSlots;

  constructor(
    size: Size,
    private readonly options: CharacterDisplayOptions,
  ) {
    super(size);
    this.codes = new FrameBuffer(size, SPACE);
    this.slots = this.emptySlots();
  }

  /** What brings the device from the last picture to this one, in order; nothing if they are the same. */
  takeUpdates(): DisplayUpdate[] {
    const choices = this.rows().map((row) => row.map((cell) => this.choose(cell)));
    const definitions = this.slots.assign(choices.flat().flatMap(({ glyph }) => glyph ?? []));
    const redefined = new Set(definitions.map(({ slot }) => slot));
    const codeOf = ({ code, glyph }: Choice): number => (glyph && this.slots.slotOf(glyph)) ?? code;

    // A cell changes the moment its slot is redefined, so such cells are first given something else.
    const stale = this.codes.rows().map((row) => row.map((code) => redefined.has(code)));
    const updates: DisplayUpdate[] = [];
    if (stale.flat().includes(true)) {
      choices.forEach((row, y) => {
        row.forEach((choice, x) => {
          const code = codeOf(choice);
          if (stale[y]?.[x]) this.codes.set(x + 1, y + 1, redefined.has(code) ? choice.code : code);
        });
      });
      updates.push(...this.takeWrites());
    }
    for (const definition of definitions) updates.push({ kind: 'define', ...definition });
    choices.forEach((row, y) => this.codes.write(1, y + 1, row.map(codeOf)));
    return [...updates, ...this.takeWrites()];
  }

  /** Forgets what the device has, so that the next updates are every glyph and every cell. */
  invalidate(): void {
    this.slots = this.emptySlots();
    this.codes.clear();
    this.codes.invalidate();
  }

  private emptySlots(): GlyphSlots {
    return new GlyphSlots(this.options.slots ?? 8);
  }

  private takeWrites(): DisplayUpdate[] {
    return this.codes.takeChanges(this.options.bridge).map((run) => ({ kind: 'write', ...run }));
  }

  private choose(cell: Cell): Choice {
    if (typeof cell !== 'string') {
      const code = cell.symbol === undefined ? undefined : this.romCode(cell.symbol);
      return code === undefined ? { code: this.nearestCode(cell.ascii), glyph: cell } : { code };
    }
    const code = this.romCode(cell) ?? (isBlank(cell) ? SPACE : undefined);
    if (code !== undefined) return { code };
    const rows = fontBitmap(cell);
    return { code: this.nearestCode(cell), glyph: rows && { kind: 'letter', rows, ascii: toAscii(cell) } };
  }

  private romCode(character: string): number | undefined {
    const { characters } = this.options;
    return characters.get(character) ?? characters.get(sameShape(character));
  }

  private nearestCode(character: string): number {
    const ascii = toAscii(character);
    const second = SECOND_CHOICES.get(ascii) ?? ascii;
    return this.romCode(toLatin1(character)) ?? this.romCode(ascii) ?? this.romCode(second) ?? QUESTION_MARK;
  }
}
