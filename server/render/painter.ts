import { COLON, asciiBigDigit } from '../../shared/big-digits.ts';
import type { Size } from '../../shared/config/schema.ts';
import { ICON_STAND_INS, type IconName } from '../../shared/icons.ts';
import { type Text, sliceText } from '../screens/text.ts';
import type { Box } from '../screens/widget.ts';
import type { Stroke } from './picture.ts';

export interface Geometry {
  /** In cells. */
  readonly size: Size;
  /** One cell, in pixels. */
  readonly cell: Size;
}

/** Like all playback icons these take two cells, but they draw only in the first. */
const HALF_FILLED_ICONS: readonly IconName[] = ['PLAY', 'PLAYR'];

/** Turns drawing in an area's own coordinates into strokes on the display, and cuts off what does not show. */
export class Painter {
  private constructor(
    readonly strokes: Stroke[],
    readonly geometry: Geometry,
    /** The window through which the area is seen. */
    readonly window: Size,
    /** The part of the area that shows. */
    readonly visible: Box,
    private readonly shiftX: number,
    private readonly shiftY: number,
  ) {}

  static onDisplay(geometry: Geometry): Painter {
    const { size } = geometry;
    return new Painter([], geometry, size, { left: 1, top: 1, right: size.width, bottom: size.height }, 0, 0);
  }

  /** A painter for an area that is seen through `box`, and has slid left and up by so many cells. */
  through(box: Box, slidX: number, slidY: number): Painter {
    const [dx, dy] = [box.left - 1 - slidX, box.top - 1 - slidY];
    const { left, top, right, bottom } = this.cut(box);
    const visible = { left: left - dx, top: top - dy, right: right - dx, bottom: bottom - dy };
    const window = { width: box.right - box.left + 1, height: box.bottom - box.top + 1 };
    return new Painter(this.strokes, this.geometry, window, visible, this.shiftX + dx, this.shiftY + dy);
  }

  shows(box: Box): boolean {
    const { left, top, right, bottom } = this.cut(box);
    return left <= right && top <= bottom;
  }

  text(x: number, y: number, text: Text): void {
    const { left, top, right, bottom } = this.visible;
    const [start, end] = [Math.max(left - x, 0), Math.min(right - x + 1, text.length)];
    if (y < top || y > bottom || start >= end) return;
    const piece = sliceText(text, start, end);
    this.strokes.push({ call: 'string', x: x + start + this.shiftX, y: y + this.shiftY, text: piece });
  }

  icon(x: number, y: number, icon: IconName): void {
    const standIn = ICON_STAND_INS[icon];
    if (HALF_FILLED_ICONS.includes(icon)) this.text(x + 1, y, ' ');
    if (!this.showsWhole(x, y, standIn.length)) this.text(x, y, standIn);
    else this.strokes.push({ call: 'icon', x: x + this.shiftX, y: y + this.shiftY, icon });
  }

  /** Fills `promille` of the `len` cells from x rightward. */
  hbar(x: number, y: number, len: number, promille: number): void {
    const { left, top, right, bottom } = this.cut({ left: x, top: y, right: x + len - 1, bottom: y });
    if (top <= bottom) this.bar('hbar', left, y, right - left + 1, promille * len, left - x);
  }

  /** Likewise from y upward. */
  vbar(x: number, y: number, len: number, promille: number): void {
    const { left, top, right, bottom } = this.cut({ left: x, top: y - len + 1, right: x, bottom: y });
    if (left <= right) this.bar('vbar', x, bottom, bottom - top + 1, promille * len, y - bottom);
  }

  /** A driver's own progress bar cannot be cut, so this declines one that does not show whole. */
  pbar(x: number, y: number, len: number, promille: number): boolean {
    if (!this.showsWhole(x, y, len)) return false;
    this.strokes.push({ call: 'pbar', x: x + this.shiftX, y: y + this.shiftY, len, promille });
    return true;
  }

  /** A driver's digits are as high as the display, so any other window gets those in ASCII. */
  bigDigit(x: number, digit: number): void {
    const { size } = this.geometry;
    const { left, top, right, bottom } = this.visible;
    const fullHeight = this.shiftY === 0 && top === 1 && bottom === size.height;
    const endShows = x + (digit === COLON ? 0 : 2) <= right || right + this.shiftX === size.width;
    if (fullHeight && x >= left && x <= right && endShows) {
      this.strokes.push({ call: 'num', x: x + this.shiftX, digit });
    } else {
      const ascii = asciiBigDigit(digit, this.window.height);
      ascii.rows.forEach((row, index) => this.text(x, ascii.top + index, row));
    }
  }

  /** `filled` is in thousandths of a cell, and the first `cutOff` cells of the bar do not show. */
  private bar(
    call: 'hbar' | 'vbar',
    x: number,
    y: number,
    len: number,
    filled: number,
    cutOff: number,
  ): void {
    if (len <= 0 || (cutOff > 0 && filled <= cutOff * 1000)) return;
    const promille = Math.min(1000, Math.ceil((filled - cutOff * 1000) / len));
    this.strokes.push({ call, x: x + this.shiftX, y: y + this.shiftY, len, promille });
  }

  private showsWhole(x: number, y: number, width: number): boolean {
    const { left, top, right, bottom } = this.visible;
    return x >= left && x + width - 1 <= right && y >= top && y <= bottom;
  }

  private cut(box: Box): Box {
    const { left, top, right, bottom } = this.visible;
    return {
      left: Math.max(left, box.left),
      top: Math.max(top, box.top),
      right: Math.min(right, box.right),
      bottom: Math.min(bottom, box.bottom),
    };
  }
}
