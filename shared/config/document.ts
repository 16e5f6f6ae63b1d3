import { type FileEncoding, readRawText, writeRawText } from './encoding.ts';
import { type LineSyntax, parseLine } from './line-syntax.ts';
import type { Problem } from './problem.ts';

export interface ConfigLine {
  /** The line as it stands in the file, not decoded. */
  readonly raw: string;
  /** LF, CRLF, CR, or nothing on the last line. */
  readonly end: string;
  readonly syntax: LineSyntax;
  /** The section that the line is in or opens, in lower case. */
  readonly section: string | undefined;
}

/** A config file with nothing left out: writing it gives the bytes that were read. */
export interface ConfigDocument {
  readonly file: string;
  readonly encoding: FileEncoding;
  readonly mark: string;
  readonly lines: readonly ConfigLine[];
}

export function parseDocument(file: string, bytes: Buffer): ConfigDocument {
  const { encoding, mark, text } = readRawText(bytes);
  const lines: ConfigLine[] = [];
  let section: string | undefined;
  // A file converted to CRLF twice has CR CR LF, which editors count as one line.
  for (const [whole, raw = '', end = ''] of text.matchAll(/([^\r\n]*)(\r{0,2}\n|\r|$)/g)) {
    if (whole === '') break;
    let syntax = parseLine(raw, encoding);
    if (syntax.kind === 'section') section = syntax.name.toLowerCase();
    if (syntax.kind === 'entry' && section === undefined) {
      syntax = { kind: 'invalid', cause: `${syntax.key} is in no section; put a [section] line above it` };
    }
    lines.push({ raw, end, syntax, section });
  }
  return { file, encoding, mark, lines };
}

export function serializeDocument({ encoding, mark, lines }: ConfigDocument): Buffer {
  return writeRawText({ encoding, mark, text: lines.map(({ raw, end }) => raw + end).join('') });
}

export function syntaxProblems({ file, lines }: ConfigDocument): Problem[] {
  return lines.flatMap(({ syntax }, index): Problem[] =>
    syntax.kind === 'invalid'
      ? [{ file, line: index + 1, kind: 'syntax', message: syntax.cause, fatal: true }]
      : [],
  );
}
