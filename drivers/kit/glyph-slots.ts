import { type Bitmap, GLYPH_KINDS, type Glyph } from './glyph.ts';

interface Slot {
  readonly number: number;
  /** The `shapeOf` what it holds. */
  shape?: string;
  /** The last frame that showed it. */
  lastShown: number;
}

export interface Definition {
  readonly slot: number;
  readonly rows: Bitmap;
}

/** Glyphs with the same pixels share a slot. */
function shapeOf({ rows }: Glyph): string {
  return String.fromCharCode(...rows);
}

/** Hands out a display's user characters, frame by frame. */
export class GlyphSlots {
  private readonly slots: Slot[];
  private frame = 0;

  constructor(count: number) {
    this.slots = Array.from({ length: count }, (_, number) => ({ number, lastShown: 0 }));
  }

  /**
   * Finds slots for the glyphs of the next frame, and says which must be defined. A glyph that has a slot
   * keeps it, unless it is mere trim. The others, by kind, take those that have been off show the longest.
   */
  assign(glyphs: readonly Glyph[]): Definition[] {
    this.frame++;
    const byKind = glyphs.toSorted((a, b) => GLYPH_KINDS.indexOf(a.kind) - GLYPH_KINDS.indexOf(b.kind));
    const trim = byKind.filter(({ kind }) => kind === 'trim');
    const needed = byKind.slice(0, byKind.length - trim.length);
    return [...this.place(needed, new Set(trim.map(shapeOf))), ...this.place(trim, new Set())];
  }

  slotOf(glyph: Glyph): number | undefined {
    const shape = shapeOf(glyph);
    return this.slots.find((slot) => slot.shape === shape)?.number;
  }

  /** The slots that hold the shapes in `spared` are taken last. */
  private place(glyphs: readonly Glyph[], spared: ReadonlySet<string | undefined>): Definition[] {
    const wanted = new Map(glyphs.map((glyph) => [shapeOf(glyph), glyph]));
    for (const slot of this.slots) {
      if (slot.shape !== undefined && wanted.delete(slot.shape)) slot.lastShown = this.frame;
    }
    const free = this.slots
      .filter((slot) => slot.lastShown < this.frame)
      .sort((a, b) => Number(spared.has(a.shape)) - Number(spared.has(b.shape)) || a.lastShown - b.lastShown);
    const definitions: Definition[] = [];
    for (const [shape, { rows }] of wanted) {
      const slot = free.shift();
      if (!slot) break;
      slot.shape = shape;
      slot.lastShown = this.frame;
      definitions.push({ slot: slot.number, rows });
    }
    return definitions;
  }
}
