// Reads what a pixel display shows. An image is a string for each line, with # for a lit pixel.
import { cellBitmap } from '../../drivers/kit/font.ts';

const LETTERS = new Map(
  [...'é', ...Array.from({ length: 95 }, (_, index) => String.fromCharCode(126 - index))].map((letter) => [
    cellBitmap(letter).join(),
    letter,
  ]),
);

/** The text in cells of 6x8 dots. It tries each left margin, and takes the one with most letters. */
export function readText(image: string[], columns: number, [dotWidth, dotHeight] = [1, 1]) {
  const rows = Math.floor(image.length / (8 * dotHeight));
  const from = (left: number) =>
    Array.from({ length: rows }, (_, row) =>
      Array.from({ length: columns }, (_, column) => {
        const dots = (y: number) =>
          [0, 1, 2, 3, 4].map(
            (x) => image[(row * 8 + y) * dotHeight]![left + (column * 6 + x) * dotWidth] === '#',
          );
        const bitmap = Array.from({ length: 8 }, (_, y) => parseInt(dots(y).map(Number).join(''), 2));
        return LETTERS.get(bitmap.join()) ?? '▒';
      }).join(''),
    );
  const unread = (text: string[]) => text.join('').split('▒').length;
  const margins = Array.from({ length: image[0]!.length - (columns * 6 - 1) * dotWidth + 1 }, (_, left) =>
    from(left),
  );
  return margins.sort((a, b) => unread(a) - unread(b))[0]!;
}

export const litCount = (image: string[]) => image.join('').split('#').length - 1;

export const imageOf = (lit: ArrayLike<number>, width: number) =>
  Array.from(lit, (pixel) => (pixel ? '#' : '.'))
    .join('')
    .match(new RegExp(`.{${width}}`, 'g')) as string[];

export const turnClockwise = (image: string[]) =>
  [...image[0]!].map((_, x) =>
    image
      .map((line) => line[x])
      .reverse()
      .join(''),
  );
