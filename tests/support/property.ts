import fc from 'fast-check';

/** Seeded, so that a failure repeats. Set SEED to try other inputs. */
export const seeded = (numRuns = 200) => ({ seed: Number(process.env.SEED ?? 20261221), numRuns });

/** Sizes of chunks, for `cut`. */
export const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 20 });

/** Cuts a string or a buffer into pieces, using the sizes round and round. */
export function cut<T extends string | Buffer>(whole: T, sizes: number[]): T[] {
  const pieces: T[] = [];
  for (let at = 0; at < whole.length;) {
    const end = at + sizes[pieces.length % sizes.length]!;
    pieces.push(whole.slice(at, end) as T);
    at = end;
  }
  return pieces;
}
