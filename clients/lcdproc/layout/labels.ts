import { cells, cut, fitting } from './text.ts';

/** Stands where characters were left out. */
const GAP = '~';

export interface LabelRequest {
  /** The longest first. */
  readonly wordings: readonly string[];
  readonly room: number;
}

/** Whether a reader could take `shown`, which is a label's short form, for the other label. */
function isAmbiguous(shown: string, own: LabelRequest, other: LabelRequest): boolean {
  const isWhole = own.wordings.includes(shown);
  return other.wordings.some((text) => (isWhole ? text === shown : text.startsWith(shown)));
}

/** The span of the number or word in which `text` first differs from `rival`. */
function firstDifference(text: readonly string[], rival: readonly string[]): [start: number, end: number] {
  let start = 0;
  while (start < text.length - 1 && text[start] === rival[start]) start++;
  let end = start + 1;
  const kind = /\d/.test(text[start] ?? '') ? /\d/ : /\p{L}/u;
  while (kind.test(text[start - 1] ?? '')) start--;
  while (kind.test(text[end] ?? '')) end++;
  return [start, end];
}

/** Keeps what sets a label apart from its rivals, and as much of its start as fits: `sub~100`. */
function keepDifferences(label: string, rivals: readonly string[], room: number): string {
  const text = [...label];
  const spans = [...new Map(rivals.map((rival) => firstDifference(text, [...rival])))].sort(
    ([a], [b]) => a - b,
  );
  if (spans.every(([, end]) => end <= room)) return cut(label, room);
  const tail = [...spans.map((span) => GAP + text.slice(...span).join('')).join('')];
  if (tail.length >= room) return tail.slice(-room).join('');
  return text.slice(0, Math.min(room - tail.length, spans[0]?.[0] ?? 0)).join('') + tail.join('');
}

function shorten(label: LabelRequest, others: readonly LabelRequest[]): string {
  const { wordings, room } = label;
  const shown = cut(fitting(room, wordings), room);
  if (shown === wordings[0] || room < 1) return shown;
  const rivals = others.filter(
    (other) => other.wordings[0] !== wordings[0] && isAmbiguous(shown, label, other),
  );
  if (rivals.length === 0) return shown;
  const level = wordings.findLastIndex((text) => rivals.every((rival) => !rival.wordings.includes(text)));
  const wording = (request: LabelRequest): string =>
    request.wordings[Math.max(0, level)] ?? request.wordings[0] ?? '';
  return keepDifferences(wording(label), rivals.map(wording), room);
}

/** Fits each label to its room so that no two look alike. Those that still would are numbered: `CPU#2`. */
export function distinctLabels(labels: readonly LabelRequest[]): string[] {
  const taken = new Set<string>();
  return labels.map((label) => {
    const short = shorten(label, labels);
    let text = short;
    for (let number = 2; taken.has(text) && cells(`#${number}`) <= label.room; number++) {
      text = `${cut(short, label.room - cells(`#${number}`))}#${number}`;
    }
    taken.add(text);
    return text;
  });
}

/** The items, each with a label that fits and differs from the others. */
export function withDistinctLabels<T>(
  items: readonly T[],
  request: (item: T) => LabelRequest,
): (T & { readonly label: string })[] {
  const labels = distinctLabels(items.map(request));
  return items.map((item, index) => ({ ...item, label: labels[index] ?? '' }));
}
