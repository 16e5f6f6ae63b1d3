import type { Readable } from 'node:stream';
import { ConfigError } from '../../shared/errors.ts';
import { decodeText } from '../../shared/wire/bytes.ts';
import { MAX_LINE_BYTES } from '../../shared/wire/line-reader.ts';

// A file converted to CRLF twice has CR CR LF.
const LINE_END = /\r{0,2}\n|\r/;

/** The text of a stream: UTF-16 if its start looks like it, else bytes, one character each. */
async function* pieces(input: Readable): AsyncGenerator<{ text: string; decoded: boolean }> {
  let utf16: InstanceType<typeof TextDecoder> | false | undefined;
  for await (const chunk of input as AsyncIterable<Buffer>) {
    if (utf16 === undefined) {
      const start = chunk.toString('latin1', 0, 2);
      const order = /^(?:\xff\xfe|[^\0]\0)/.test(start) ? 'le' : /^(?:\xfe\xff|\0[^\0])/.test(start) && 'be';
      utf16 = order && new TextDecoder(`utf-16${order}`);
    }
    yield utf16
      ? { text: utf16.decode(chunk, { stream: true }), decoded: true }
      : { text: chunk.toString('latin1'), decoded: false };
  }
}

async function* streamLines(input: Readable): AsyncGenerator<string> {
  let rest = '';
  let isDecoded = false;
  let endedInCr = false;
  const finish = (line: string): string =>
    isDecoded ? line : decodeText(line.replace(/^\xef\xbb\xbf/, ''), 'auto');
  for await (const { text, decoded } of pieces(input)) {
    isDecoded = decoded;
    const lines = (rest + (endedInCr ? text.replace(/^\r?\n/, '') : text)).split(LINE_END);
    endedInCr = text.endsWith('\r');
    if (lines.some(({ length }) => length > MAX_LINE_BYTES)) {
      throw new ConfigError('a line of the input is longer than the limit of 64 KiB');
    }
    rest = lines.pop() ?? '';
    yield* lines.map(finish);
  }
  if (rest !== '') yield finish(rest);
}

/** The lines of the arguments, or without any, those of `input` as they arrive. */
export function inputLines(
  args: readonly string[],
  input: Readable,
): Iterable<string> | AsyncIterable<string> {
  return args.length > 0 ? args.flatMap((arg) => arg.split(LINE_END)) : streamLines(input);
}
