import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Sandbox } from '../../support/sandbox.ts';

/** `at` is in microseconds, and `device` is a name in /dev. */
export type KernelEvent = { at: number; device: string } & (
  | { kind: 'gpio'; levels: Map<number, boolean> }
  | { kind: 'release' }
  | { kind: 'i2c'; address: number; bytes: number[] }
);

/** How long a byte takes on the fake I2C bus. */
export const I2C_BYTE_US = 22.5;

const ADAPTERS = { I2C: [], SMBus: [-1], 'SMBus without blocks': [-1, -2] };
export type Adapter = keyof typeof ADAPTERS;

function parseEvent(line: string): KernelEvent {
  const [time, kind, device, ...words] = line.split(' ');
  const common = { at: Number(time), device: device! };
  const numbers = words.map(Number);
  if (kind === 'release') return { ...common, kind };
  if (kind === 'i2c') return { ...common, kind, address: numbers[0]!, bytes: numbers.slice(1) };
  const levels = new Map<number, boolean>();
  for (let i = 0; i < numbers.length; i += 2) levels.set(numbers[i]!, numbers[i + 1] === 1);
  return { ...common, kind: 'gpio', levels };
}

/**
 * GPIO chips and I2C buses for a process started with `env`, in which the real bus code runs down
 * to their system calls. The machine's own chips, buses and LEDs are hidden from that process.
 */
export class FakeKernel {
  readonly env: NodeJS.ProcessEnv;

  constructor(private readonly sandbox: Sandbox) {
    const library = sandbox.path('fake-kernel.so');
    const source = fileURLToPath(new URL('fake-kernel.c', import.meta.url));
    execFileSync('cc', ['-Wall', '-Wextra', '-Werror', '-shared', '-fPIC', '-o', library, source, '-ldl']);
    mkdirSync(sandbox.path('kernel/dev'), { recursive: true });
    sandbox.write('kernel/log', '', 0o666);
    // With io_uring, Node's file calls would pass the shim by.
    this.env = {
      ...process.env,
      LD_PRELOAD: library,
      FAKE_ROOT: sandbox.path('kernel'),
      UV_USE_IO_URING: '0',
    };
  }

  /** Makes /dev/gpiochipN, or changes it. Gives the file behind it, for chmod and chown. */
  gpioChip(
    number: number,
    label: string,
    { lines = 64, busy = [] as number[], holder = '-', abi = 2, mode = 0o600 } = {},
  ) {
    return this.sandbox.write(
      `kernel/dev/gpiochip${number}`,
      [label, lines, abi, holder, ...busy].join(' '),
      mode,
    );
  }

  /** Makes /dev/i2c-N, or changes who answers on it. Gives the file behind it. */
  i2cBus(number: number, addresses: number[], { mode = 0o600, adapter = 'I2C' as Adapter } = {}) {
    return this.sandbox.write(
      `kernel/dev/i2c-${number}`,
      [...ADAPTERS[adapter], ...addresses].join(' '),
      mode,
    );
  }

  /** Makes a file under /sys/class/leds, such as `power:lcd/brightness`. Gives the file behind it. */
  led(path: string, content: string) {
    return this.sandbox.write(`kernel/sys/class/leds/${path}`, content);
  }

  /** Makes a file under /sys/devices/platform. Gives the file behind it. */
  platformFile(path: string, content: string) {
    return this.sandbox.write(`kernel/sys/devices/platform/${path}`, content);
  }

  /** Everything so far, in order. Requesting output lines counts as setting them. */
  events() {
    return readFileSync(this.sandbox.path('kernel/log'), 'utf8').split('\n').slice(0, -1).map(parseEvent);
  }
}
