import type { OutputCalls } from '../../shared/driver-api.ts';
import type { FrameBuffer } from './frame-buffer.ts';

/** The drawing calls of a display that shows only text. `cellsOf` makes a client's text safe for it. */
export function textCalls(
  buffer: FrameBuffer,
  cellsOf: (text: string) => Iterable<string>,
): Omit<OutputCalls, 'flush'> {
  const draw = (x: number, y: number, text: string): void => buffer.write(x, y, cellsOf(text));
  return {
    width: () => buffer.width,
    height: () => buffer.height,
    clear: () => buffer.clear(),
    string: draw,
    chr: draw,
  };
}
