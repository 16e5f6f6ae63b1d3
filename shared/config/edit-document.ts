// Changes to a config file that leave every line that they do not concern as it was.
import { type ConfigDocument, type ConfigLine, parseDocument, serializeDocument } from './document.ts';
import { decodePiece } from './encoding.ts';
import { readExactValue } from './exact-value.ts';
import { parseLine, quoteValue } from './line-syntax.ts';
import type { TextKind } from './schema.ts';

const COMMENT_MARK = /^[ \t]*[#;]+[ \t]*/;

/**
 * Text in the file's own encoding. What an ISO-8859-1 file cannot hold is written as UTF-8. So is a command, a path
 * or a secret, since those are the bytes that were typed.
 */
function encode({ encoding, mark, lines }: ConfigDocument, text: string, kind?: TextKind): string {
  if (encoding !== 'bytes' || !/[^\0-\x7f]/.test(text)) return text;
  const latin1File = mark === '' && lines.some(({ raw }) => decodePiece(raw, encoding).guessed);
  const fits = kind === undefined && !/[^\0-\xff]/.test(text) && decodePiece(text, encoding).guessed;
  return latin1File && fits ? text : Buffer.from(text).toString('latin1');
}

/** Puts `raws` in the place of `count` lines. */
function splice(document: ConfigDocument, at: number, count: number, raws: string[]): ConfigDocument {
  const { lines, encoding } = document;
  const usualEnd = lines[at - 1]?.end || lines[0]?.end || '\n';
  // A last line without an end needs one before anything can follow it.
  const before = lines.slice(0, at).map((line) => (line.end === '' ? { ...line, end: usualEnd } : line));
  const added = raws.map((raw, index): ConfigLine => {
    const end = index < count ? (lines[at + index]?.end ?? usualEnd) : usualEnd;
    return { raw, end, syntax: parseLine(raw, encoding), section: undefined };
  });
  let section: string | undefined;
  const placed = [...before, ...added, ...lines.slice(at + count)].map((line) => {
    if (line.syntax.kind === 'section') section = line.syntax.name.toLowerCase();
    return line.section === section ? line : { ...line, section };
  });
  return { ...document, lines: placed };
}

function rewrite(document: ConfigDocument, at: number, change: (raw: string) => string): ConfigDocument {
  return splice(document, at, 1, [change(document.lines[at]?.raw ?? '')]);
}

function indexesOf(document: ConfigDocument, wanted: (line: ConfigLine) => boolean): number[] {
  return document.lines.flatMap((line, index) => (wanted(line) ? [index] : []));
}

function entryIndexes(document: ConfigDocument, section: string, key: string): number[] {
  const [name, wanted] = [section.toLowerCase(), key.toLowerCase()];
  return indexesOf(
    document,
    ({ section: here, syntax }) =>
      here === name && syntax.kind === 'entry' && syntax.key.toLowerCase() === wanted,
  );
}

/** Any text may be a header, which changes what the lines below it mean. */
const readAgain = (document: ConfigDocument): ConfigDocument =>
  parseDocument(document.file, serializeDocument(document));

export function replaceLine(document: ConfigDocument, at: number, text: string): ConfigDocument {
  return readAgain(splice(document, at, 1, [encode(document, text)]));
}

export function insertLine(document: ConfigDocument, at: number, text: string): ConfigDocument {
  return readAgain(splice(document, at, 0, [encode(document, text)]));
}

export function commentOut(document: ConfigDocument, at: number): ConfigDocument {
  return rewrite(document, at, (raw) => `#${raw}`);
}

export function renameKey(document: ConfigDocument, at: number, key: string): ConfigDocument {
  return rewrite(document, at, (raw) => raw.replace(/[!-<>-~]+/, () => encode(document, key)));
}

export function renameSection(document: ConfigDocument, from: string, to: string): ConfigDocument {
  const headers = indexesOf(
    document,
    ({ section, syntax }) => section === from.toLowerCase() && syntax.kind === 'section',
  );
  const rename = (raw: string): string => raw.replace(/\[.*?\]/, () => `[${encode(document, to)}]`);
  return headers.reduce((changed, at) => rewrite(changed, at, rename), document);
}

export function commentOutSection(document: ConfigDocument, name: string): ConfigDocument {
  const active = indexesOf(
    document,
    ({ section, syntax }) => section === name.toLowerCase() && ['section', 'entry'].includes(syntax.kind),
  );
  return active.reduce(commentOut, document);
}

/** An entry's line with another value. With none, what is left is the line's comment, if it has one. */
function withValue(
  document: ConfigDocument,
  line: ConfigLine,
  value: string | undefined,
  kind?: TextKind,
): ConfigLine[] {
  const { raw, syntax } = line;
  if (syntax.kind !== 'entry') return [line];
  const { valueStart } = syntax;
  const exact = kind && readExactValue({ raw, valueStart, encoding: document.encoding }, kind);
  const { value: present, valueEnd } = exact ?? syntax;
  if (present === value && !exact?.quotingFault) return [line];
  const changed = (text: string): ConfigLine[] => [
    { ...line, raw: text, syntax: parseLine(text, document.encoding) },
  ];
  const [head, tail] = [raw.slice(0, valueStart), raw.slice(valueEnd)];
  if (value === undefined) return /[#;].*/s.exec(tail)?.flatMap(changed) ?? [];
  const written = encode(document, quoteValue(value, raw[valueStart] === '"'), kind);
  const gap = valueStart === valueEnd && tail !== '' ? ' ' : '';
  return changed(head + written + gap + tail);
}

/** Gives entries other values, by their lines' indexes. */
function replaceValues(
  document: ConfigDocument,
  values: ReadonlyMap<number, string | undefined>,
  kind?: TextKind,
): ConfigDocument {
  const lines = document.lines.flatMap((line, at) =>
    values.has(at) ? withValue(document, line, values.get(at), kind) : line,
  );
  return { ...document, lines };
}

export function replaceValue(
  document: ConfigDocument,
  at: number,
  value: string,
  kind?: TextKind,
): ConfigDocument {
  return replaceValues(document, new Map([[at, value]]), kind);
}

/** The section's last `#Key=…` line, or -1. */
function exampleIndex({ lines, encoding }: ConfigDocument, section: string, key: string): number {
  let found = -1;
  // What follows a commented-out header is an example for another section.
  let foreign = false;
  for (const [index, { raw, syntax, section: here }] of lines.entries()) {
    if (here !== section) continue;
    const shown = syntax.kind === 'comment' ? parseLine(raw.replace(COMMENT_MARK, ''), encoding) : syntax;
    if (syntax.kind === 'entry' || syntax.kind === 'section') foreign = false;
    else if (shown.kind === 'section' && /^[\w-]+$/.test(shown.name)) foreign = true;
    if (!foreign && shown.kind === 'entry' && shown.key.toLowerCase() === key) found = index;
  }
  return found;
}

/** New lines for a key, indented and spaced like the entry `model`. */
function entryLines(
  document: ConfigDocument,
  key: string,
  values: readonly string[],
  model = '',
  kind?: TextKind,
): string[] {
  const [, indent = '', space = ''] = /^([ \t]*)[^\s=]+(?:( ) *= )?/.exec(model) ?? [];
  return values.map((value) =>
    encode(document, `${indent}${key}${space}=${space}${quoteValue(value)}`, kind),
  );
}

function addKey(
  document: ConfigDocument,
  section: string,
  key: string,
  values: readonly string[],
  kind?: TextKind,
): ConfigDocument {
  const { lines } = document;
  const name = section.toLowerCase();
  const lastActive = lines.findLastIndex(
    ({ section: here, syntax }) => here === name && ['section', 'entry'].includes(syntax.kind),
  );
  const model = lines.findLast((line) => line.section === name && line.syntax.kind === 'entry')?.raw;
  const added = entryLines(document, key, values, model, kind);
  if (lastActive < 0) {
    const gap = (lines.at(-1)?.syntax.kind ?? 'blank') === 'blank' ? [] : [''];
    return splice(document, lines.length, 0, [...gap, encode(document, `[${section}]`), ...added]);
  }
  const example = exampleIndex(document, name, key.toLowerCase());
  return splice(document, (example < 0 ? lastActive : example) + 1, 0, added);
}

/** Makes `values` all that the key has, on the lines that it had as far as they reach. */
export function setValues(
  document: ConfigDocument,
  section: string,
  key: string,
  values: readonly string[],
  kind?: TextKind,
): ConfigDocument {
  const present = entryIndexes(document, section, key);
  const last = present.at(-1);
  if (last === undefined)
    return values.length === 0 ? document : addKey(document, section, key, values, kind);
  const more = entryLines(document, key, values.slice(present.length), document.lines[last]?.raw, kind);
  const extended = more.length === 0 ? document : splice(document, last + 1, 0, more);
  return replaceValues(extended, new Map(present.map((at, index) => [at, values[index]])), kind);
}
