import { runInNewContext } from 'node:vm';
import { decodePiece, readRawText } from '../../../../shared/config/encoding.ts';
import { type MetricSelector, findSample } from './prometheus.ts';
import { type ScreenValue, numberOf, valueOfText } from './value.ts';

/** How to get one value out of what a source gave. */
export interface Picking {
  readonly json: string | undefined;
  readonly metric: MetricSelector | undefined;
  readonly match: RegExp | undefined;
  readonly scale: number | undefined;
}

const LONGEST_VALUE = 500;
const MATCH_TIME_MS = 250;
/** Once parsed, each small part takes about a hundred times its length in memory. */
const MOST_JSON_PARTS = 200_000;

function refuseHugeJson(text: string): void {
  const partStart = /[[{,]/g;
  for (let parts = 1; partStart.test(text); parts++) {
    if (parts > MOST_JSON_PARTS) throw new Error('the JSON has more than 200,000 parts');
  }
}

/** What a source gave, decoded and parsed once for all its values. */
export class SourceText {
  readonly text: string;
  private parsed: { json: unknown } | undefined;

  constructor(bytes: Buffer) {
    const { text, encoding } = readRawText(bytes);
    this.text = decodePiece(text, encoding).text.replace(/\r\n?/g, '\n');
  }

  get json(): unknown {
    if (!this.parsed) refuseHugeJson(this.text);
    try {
      this.parsed ??= { json: JSON.parse(this.text) };
      return this.parsed.json;
    } catch {
      // The parser's message quotes the text, which may be private.
      throw new Error('the source did not give JSON');
    }
  }
}

/** A key may itself hold dots, as a UPS's `battery.charge` does. */
function descend(node: unknown, steps: readonly string[]): unknown {
  if (steps.length === 0) return node;
  if (typeof node !== 'object' || node === null) return undefined;
  for (let taken = 1; taken <= steps.length; taken++) {
    const child: unknown = Object.getOwnPropertyDescriptor(node, steps.slice(0, taken).join('.'))?.value;
    const found = child === undefined ? undefined : descend(child, steps.slice(taken));
    if (found !== undefined) return found;
  }
  return undefined;
}

function pickJson(source: SourceText, path: string): string {
  const found = descend(source.json, path.split('.'));
  if (typeof found === 'string' || typeof found === 'number' || typeof found === 'boolean') {
    return String(found);
  }
  throw new Error(found ? `the JSON has a list or an object at ${path}` : `the JSON has nothing at ${path}`);
}

function pickMatch(text: string, pattern: RegExp): string {
  let match: RegExpExecArray | null;
  try {
    // Nothing else can stop a pattern that backtracks for hours.
    match = runInNewContext(
      'run()',
      { run: () => pattern.exec(text) },
      { timeout: MATCH_TIME_MS },
    ) as typeof match;
  } catch {
    throw new Error('Match takes too long on this text; use a simpler pattern');
  }
  if (!match) throw new Error('Match finds nothing');
  return match[match.length > 1 ? 1 : 0] ?? '';
}

/** Throws with the reason if the value is not there. */
export function pickValue(source: SourceText, { json, metric, match, scale }: Picking): ScreenValue {
  let text = json === undefined ? source.text : pickJson(source, json);
  if (metric) {
    const sample = findSample(text, metric);
    if (sample === undefined) throw new Error(`the source has no sample of ${metric.name} that fits`);
    text = sample;
  }
  if (match) text = pickMatch(text, match);
  const firstLine = (text.split('\n', 1)[0] ?? '').trim().slice(0, LONGEST_VALUE);
  // A copy, because a slice would keep the whole of the source's text in memory.
  const value = valueOfText(Buffer.from(firstLine).toString());
  if (scale === undefined) return value;
  const scaled = (numberOf(value) ?? NaN) * scale;
  if (!Number.isFinite(scaled)) throw new Error('Scale needs a number, and the source gave none');
  return Number(scaled.toPrecision(15));
}
