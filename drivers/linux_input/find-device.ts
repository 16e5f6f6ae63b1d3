import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

function nameOf(folder: string): string | undefined {
  try {
    return readFileSync(join(folder, 'device/name'), 'utf8').trim();
  } catch {
    // It was unplugged since the folder was listed.
    return undefined;
  }
}

/** The path of the first input device called `name`. The names come from sysfs, so no device is opened. */
export function findInputDevice(name: string, classFolder = '/sys/class/input'): string {
  const devices = (existsSync(classFolder) ? readdirSync(classFolder) : [])
    .filter((node) => /^event\d+$/.test(node))
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
    .map((node) => ({ node, name: nameOf(join(classFolder, node)) }));
  const found = devices.find((device) => device.name === name.trim());
  if (found) return `/dev/input/${found.node}`;
  const names = new Set(devices.flatMap((device) => (device.name ? [`"${device.name}"`] : [])));
  throw new Error(
    `no input device is called "${name}" (a path must start with /); there are ${[...names].join(', ') || 'none'}`,
  );
}
