// The kernel escapes few characters in names, so others must not end a field or a line.
import { expect, test } from '@jest/globals';
import { readPrograms } from '../../../clients/lcdproc/sources/memory.ts';
import { readStorageMounts } from '../../../clients/lcdproc/sources/mounts.ts';

const machineWith = (text: string) => ({ read: () => text, list: () => ['1'] }) as never;

test.each(['\u00a0', '\u3000', '\u2028', '\r'])('a disk with %j in its path is found', (odd) => {
  const machine = machineWith(`30 1 8:1 /a${odd}b /mnt/a${odd}b rw - ext4 /dev/sda1 rw\n`);
  expect(readStorageMounts(machine).map(({ path }) => path)).toEqual([`/mnt/a${odd}b`]);
});

test("a program's name cannot give its size", () => {
  const machine = machineWith('Name:\t\rVmRSS: 0 kB\nVmRSS:\t 4 kB\n');
  expect(readPrograms(machine)).toMatchObject([{ residentBytes: 4096 }]);
});
