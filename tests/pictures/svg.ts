export interface Drawing {
  width: number;
  height: number;
  body: string;
}

const GAP = 16;
const CAPTION = 22;
const escape = (text: string) => text.replace(/[<&]/g, (sign) => (sign === '<' ? '&lt;' : '&amp;'));

export const label = (x: number, y: number, text: string, anchor = 'start') =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${escape(text)}</text>`;

/** Sets drawings in columns, each above its caption. */
export function sheet(columns: number, drawings: [caption: string, Drawing][]): Drawing {
  const width = Math.max(...drawings.map(([, drawing]) => drawing.width)) + GAP;
  const height = Math.max(...drawings.map(([, drawing]) => drawing.height)) + CAPTION + GAP;
  const cells = drawings.map(([caption, drawing], index) => {
    const [x, y] = [(index % columns) * width, Math.floor(index / columns) * height];
    return `<g transform="translate(${x} ${y})">${drawing.body}${label(0, drawing.height + 17, caption)}</g>`;
  });
  return {
    width: columns * width - GAP,
    height: Math.ceil(drawings.length / columns) * height - GAP,
    body: cells.join('\n'),
  };
}

/** It has a white ground, so that it reads on a dark page too. */
export function svgFile({ width, height, body }: Drawing) {
  const [outerWidth, outerHeight] = [width + 2 * GAP, height + 2 * GAP];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${outerWidth}" height="${outerHeight}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" rx="8" fill="#fff"/>',
    `<g transform="translate(${GAP} ${GAP})">\n${body}\n</g>\n</svg>\n`,
  ].join('\n');
}
