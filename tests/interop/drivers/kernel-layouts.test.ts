// Every request number and byte offset that the drivers use, against the kernel's headers on each processor.
import { execFileSync } from 'node:child_process';
import { afterEach, expect, test } from '@jest/globals';
import { FB_CONSTANTS, fbLayouts } from '../../../drivers/framebuffer/kernel.ts';
import {
  FIXED_LAYOUTS,
  KERNEL_CONSTANTS,
  wordLayouts,
  wordSize,
} from '../../../drivers/kit/kernel-layouts.ts';
import { Sandbox, required } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const HEADERS = [
  'stddef',
  'stdio',
  ...['fb', 'gpio', 'i2c', 'i2c-dev', 'input', 'joystick'].map((name) => `linux/${name}`),
];

/** Our numbers, by the C expression that should give each. */
function ourNumbers(arch: string) {
  const layouts = Object.entries({
    ...FIXED_LAYOUTS,
    ...fbLayouts(wordSize(arch)),
    ...wordLayouts(wordSize(arch)),
  });
  const fields = layouts.flatMap(([name, layout]) => {
    const type = `${name === 'i2c_smbus_data' ? 'union' : 'struct'} ${name}`;
    return Object.entries(layout).map(([field, value]) => [
      field === 'sizeof' ? `sizeof(${type})` : `offsetof(${type}, ${field})`,
      value,
    ]);
  });
  return {
    ...KERNEL_CONSTANTS,
    ...FB_CONSTANTS,
    'sizeof(long)': wordSize(arch),
    ...Object.fromEntries(fields),
  };
}

test.each([
  ['x64', 'x86_64-linux-gnu', 'x86_64', []],
  ['arm64', 'aarch64-linux-gnu', 'aarch64', []],
  ['arm', 'arm-linux-gnueabihf', 'arm', []],
  // Debian 13 builds for 32-bit ARM with a time_t of 64 bits.
  ['arm', 'arm-linux-gnueabihf', 'arm', ['-D_TIME_BITS=64', '-D_FILE_OFFSET_BITS=64']],
])('on %s, by %s-gcc under qemu-%s %j', (arch, triple, qemu, flags) => {
  const ours = ourNumbers(arch);
  const lines = Object.keys(ours).map((name) => `printf("${name}=%llu\\n", (unsigned long long)(${name}));`);
  const source = [...HEADERS.map((name) => `#include <${name}.h>`), 'int main(void) {', ...lines, '}'];
  const program = sandbox.path('layouts');
  const file = sandbox.write('layouts.c', source.join('\n'));
  execFileSync(required(`/usr/bin/${triple}-gcc`), [...flags, '-static', '-o', program, file]);
  const output = execFileSync(required(`/usr/bin/qemu-${qemu}-static`), [program], { encoding: 'utf8' });
  const theirs = [...output.matchAll(/^(.*)=(\d+)$/gm)].map(([, name, value]) => [name, Number(value)]);
  expect(ours).toEqual(Object.fromEntries(theirs));
});
