import type { Readable } from 'node:stream';

const MOST_MIB = 4;

/** All that a stream gives. Past the limit it closes the stream and throws. */
export async function collect(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MOST_MIB * 2 ** 20) throw new Error(`it gave more than ${MOST_MIB} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
