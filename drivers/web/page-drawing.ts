import { asciiBigDigit } from '../../shared/big-digits.ts';
import type { Size } from '../../shared/config/schema.ts';
import type { OptionalCalls } from '../../shared/driver-api.ts';
import { Canvas, type DrawingCalls } from '../kit/canvas.ts';
import { cellBitmap } from '../kit/font.ts';
import type { Cell } from '../kit/glyph.ts';
import { isBlank } from '../../shared/look-alike.ts';
import type { PageState } from './page-state.ts';

export type PictureView = Pick<PageState, 'pixels' | 'text' | 'backlight' | 'cursor'>;

function inWords(cell: Cell): string {
  if (typeof cell !== 'string') return cell.symbol ?? cell.ascii;
  return isBlank(cell) ? ' ' : cell;
}

/** Draws each frame twice: in pixels, and as a screen reader should say it. */
export class PageDrawing {
  private readonly seen: Canvas;
  private readonly spoken: Canvas;
  private backlight = true;
  private cursor: PageState['cursor'] = { x: 0, y: 0, type: 'off' };
  readonly calls: DrawingCalls & Pick<OptionalCalls, 'backlight' | 'cursor'>;

  constructor(size: Size) {
    this.seen = new Canvas(size);
    this.spoken = new Canvas(size);
    const [seen, spoken] = [this.seen.calls, this.spoken.calls];
    const both =
      <Args extends unknown[]>(pick: (calls: DrawingCalls) => (...args: Args) => void) =>
      (...args: Args): void => {
        pick(seen)(...args);
        pick(spoken)(...args);
      };
    // The heart and a title's blocks are only seen, and a big digit is spoken as a digit.
    this.calls = {
      ...seen,
      clear: both((calls) => calls.clear),
      string: both((calls) => calls.string),
      chr: both((calls) => calls.chr),
      hbar: both((calls) => calls.hbar),
      vbar: both((calls) => calls.vbar),
      pbar: both((calls) => calls.pbar),
      icon(x, y, icon) {
        if (icon === 'BLOCK_FILLED') spoken.chr(x, y, ' ');
        else spoken.icon(x, y, icon);
        return seen.icon(x, y, icon);
      },
      num(x, digit) {
        seen.num(x, digit);
        spoken.string(x, 1, asciiBigDigit(digit, 1).rows.join(''));
      },
      backlight: (on) => {
        this.backlight = on;
      },
      cursor: (x, y, type) => {
        this.cursor = { x, y, type };
      },
    };
  }

  /** Keeps the frame as it is now. The work of describing it is done only if somebody looks. */
  snapshot(): () => PictureView {
    const { backlight, cursor } = this;
    const [seen, spoken] = [this.seen.rows(), this.spoken.rows()];
    return () => ({
      pixels: seen.map((row) => row.map(cellBitmap)),
      text: spoken.map((row) => row.map(inWords).join('')),
      backlight,
      cursor,
    });
  }
}
