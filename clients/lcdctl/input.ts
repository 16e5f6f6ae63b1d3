import type { Readable } from 'node:stream';
import { ConfigError } from '../../shared/errors.ts';
import { type Bytes, decodeText, toBytes } from '../../shared/wire/bytes.ts';
import { MAX_LINE_BYTES } from '../../shared/wire/line-reader.ts';

// A file converted to CRLF twice has CR CR LF.
const LINE_END = /\r{0,2}\n|\r/;

/** A decoder if these first bytes are UTF-16: a byte-order mark, or an ASCII character and its zero. */
function utf16Decoder(start: Buffer): InstanceType<typeof TextDecoder> | undefined {
  const pair = start.toString('latin1', 0, 2);
  if (/^(?:\xff\xfe|[^\0]\0)/.test(pair)) return new TextDecoder('utf-16le');
  return /^(?:\xfe\xff|\0[^\0])/.test(pair) ? new TextDecoder('utf-16be') : undefined;
}

/** The stream's bytes, with UTF-16 turned into UTF-8. */
async function* withoutUtf16(input: Readable): AsyncGenerator<Bytes> {
  let start: Buffer | undefined = Buffer.alloc(0);
  let decoder: ReturnType<typeof utf16Decoder>;
  for await (let chunk of input as AsyncIterable<Buffer>) {
    if (start) {
      start = chunk = Buffer.concat([start, chunk]);
      if (start.length < 2) continue;
      decoder = utf16Decoder(start);
      start = undefined;
    }
    yield decoder ? toBytes(decoder.decode(chunk, { stream: true })) : chunk.toString('latin1');
  }
  if (start) yield start.toString('latin1');
}

async function* streamLines(input: Readable): AsyncGenerator<string> {
  let rest = '';
  let endedInCr = false;
  const decode = (line: Bytes): string => decodeText(line.replace(/^\xef\xbb\xbf/, ''), 'auto');
  for await (const bytes of withoutUtf16(input)) {
    if (bytes === '') continue;
    const lines = (rest + (endedInCr ? bytes.replace(/^\r?\n/, '') : bytes)).split(LINE_END);
    endedInCr = bytes.endsWith('\r');
    if (lines.some(({ length }) => length > MAX_LINE_BYTES)) {
      throw new ConfigError('a line of the input is longer than the limit of 64 KiB');
    }
    rest = lines.pop() ?? '';
    yield* lines.map(decode);
  }
  if (rest !== '') yield decode(rest);
}

/** The lines of the arguments, or without any, those of `input` as they arrive. */
export function inputLines(
  args: readonly string[],
  input: Readable,
): Iterable<string> | AsyncIterable<string> {
  return args.length > 0 ? args.flatMap((arg) => arg.split(LINE_END)) : streamLines(input);
}
