import { parseZoneRule } from './rule.ts';
import type { TimeZone, ZoneOffset } from './zone.ts';

const HEADER_BYTES = 44;
const TYPE_BYTES = 6;

/** Where the tables of one block start, and how long they are. The format is RFC 8536. */
type Block = Readonly<
  Record<'times' | 'indexes' | 'types' | 'names' | 'leaps' | 'end' | 'changeCount' | 'leapCount', number>
>;

function locateBlock(bytes: Buffer, start: number, timeBytes: number): Block | undefined {
  if (bytes.length < start + HEADER_BYTES || bytes.toString('latin1', start, start + 4) !== 'TZif') return;
  const count = (index: number): number => bytes.readUInt32BE(start + 20 + index * 4);
  const [leapCount, changeCount, typeCount] = [count(2), count(3), count(4)];
  const times = start + HEADER_BYTES;
  const indexes = times + changeCount * timeBytes;
  const types = indexes + changeCount;
  const names = types + typeCount * TYPE_BYTES;
  const leaps = names + count(5);
  const end = leaps + leapCount * (timeBytes + 4) + count(1) + count(0);
  const isSound = end <= bytes.length && bytes.subarray(indexes, types).every((index) => index < typeCount);
  return isSound && typeCount > 0
    ? { times, indexes, types, names, leaps, end, changeCount, leapCount }
    : undefined;
}

/** Reads a file such as /etc/localtime. Undefined if it is not one. */
export function parseZoneFile(bytes: Buffer): TimeZone | undefined {
  const first = locateBlock(bytes, 0, 4);
  // From version 2 on, a second block has times of 64 bits, and a rule for later years follows it.
  const timeBytes = bytes[4] === 0 ? 4 : 8;
  const block = first && timeBytes === 8 ? locateBlock(bytes, first.end, 8) : first;
  if (!block) return undefined;
  const rule = /^\n(.+)\n/.exec(bytes.toString('latin1', block.end))?.[1];
  const laterYears = rule === undefined ? undefined : parseZoneRule(rule);

  /** How many rows of a table start with a time that is not after `moment`. */
  const rowsPassed = (table: number, rows: number, rowBytes: number, moment: number): number => {
    const timeAt = (at: number): number =>
      timeBytes === 4 ? bytes.readInt32BE(at) : bytes.readInt32BE(at) * 2 ** 32 + bytes.readUInt32BE(at + 4);
    let passed = rows;
    while (passed > 0 && timeAt(table + (passed - 1) * rowBytes) * 1000 > moment) passed--;
    return passed;
  };
  const offsetOfType = (index: number): ZoneOffset => {
    const at = block.types + index * TYPE_BYTES;
    const names = bytes.toString('latin1', block.names + bytes.readUInt8(at + 5), block.leaps);
    return { seconds: bytes.readInt32BE(at), abbreviation: names.replace(/\0.*/s, '') };
  };

  return (moment) => {
    const changes = rowsPassed(block.times, block.changeCount, timeBytes, moment);
    const offset =
      laterYears && changes > 0 && changes === block.changeCount
        ? laterYears(moment)
        : offsetOfType(changes === 0 ? 0 : bytes.readUInt8(block.indexes + changes - 1));
    const leaps = rowsPassed(block.leaps, block.leapCount, timeBytes + 4, moment);
    if (leaps === 0) return offset;
    return { ...offset, leapSeconds: bytes.readInt32BE(block.leaps + leaps * (timeBytes + 4) - 4) };
  };
}
