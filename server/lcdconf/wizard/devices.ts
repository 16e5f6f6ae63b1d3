// Finds devices by their names alone: opening a serial port can reset what is plugged into it.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export type DeviceKind = 'serial' | 'i2c' | 'gpio' | 'input' | 'joystick' | 'framebuffer';

/** Names that outlast a reboot come first. */
const PLACES: Readonly<Record<DeviceKind, readonly (readonly [folder: string, name: RegExp])[]>> = {
  serial: [
    ['/dev/serial/by-id', /./],
    ['/dev', /^(lcd|serial\d+|tty(USB|ACM|AMA|S)\d+)$/],
  ],
  i2c: [['/dev', /^i2c-\d+$/]],
  gpio: [['/dev', /^gpiochip\d+$/]],
  input: [
    ['/dev/input/by-id', /event/],
    ['/dev/input', /^event\d+$/],
  ],
  framebuffer: [['/dev', /^fb\d+$/]],
  joystick: [['/dev/input', /^js\d+$/]],
};

/** Words in a key's name, its default or the connection's name that tell what it opens. */
const SIGNS: readonly (readonly [RegExp, DeviceKind])[] = [
  [/i2c/, 'i2c'],
  [/gpio/, 'gpio'],
  [/js\d/, 'joystick'],
  [/fb\d|framebuffer|video/, 'framebuffer'],
  [/input/, 'input'],
];

export function deviceKind(clues: readonly (string | undefined)[]): DeviceKind {
  return SIGNS.find(([sign]) => sign.test(clues.join(' ')))?.[1] ?? 'serial';
}

function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

export function listDevices(kind: DeviceKind, root = '/'): string[] {
  // The kernel makes ttyS nodes in advance. Those with no hardware behind them have the type 0.
  const isReal = (name: string): boolean =>
    orElse(() => readFileSync(join(root, 'sys/class/tty', name, 'type'), 'utf8').trim(), '') !== '0';
  return PLACES[kind].flatMap(([folder, pattern]) =>
    orElse(() => readdirSync(join(root, folder)), [])
      .filter((name) => pattern.test(name) && isReal(name))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => join(folder, name)),
  );
}
