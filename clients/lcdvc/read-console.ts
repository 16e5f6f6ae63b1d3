import { readFileSync, statSync } from 'node:fs';
import { readBounded } from '../../shared/config/load.ts';
import { ConfigError, errorCode, fileProblem } from '../../shared/errors.ts';
import { type ConsoleContents, HEADER_BYTES, decodeConsole } from './console-contents.ts';
import type { LcdvcConfig } from './schema.ts';

export type ConsoleDevices = Pick<LcdvcConfig, 'vcsDevice' | 'vcsaDevice'>;

const USUAL_GROUP = 'tty';
const NOT_ASCII = '?'.charCodeAt(0);

function groupOf(path: string): string {
  try {
    const id = String(statSync(path).gid);
    const groups = readFileSync('/etc/group', 'utf8').split('\n');
    return groups.map((line) => line.split(':')).find((fields) => fields[2] === id)?.[0] ?? id;
  } catch {
    return USUAL_GROUP;
  }
}

function readDevice(devices: ConsoleDevices, key: keyof ConsoleDevices): Buffer {
  const path = devices[key];
  try {
    return readBounded(path);
  } catch (error) {
    const remedy =
      errorCode(error) === 'EACCES'
        ? `add your user to the group ${groupOf(path)}, or run lcdvc as root`
        : `check ${key} in the config file`;
    throw new ConfigError(`cannot read ${path}: ${fileProblem(error)}; ${remedy}`, { cause: error });
  }
}

/** Since Linux 4.19, /dev/vcsuN has the text of /dev/vcsN in Unicode, if that console is in UTF-8 mode. */
function readUnicode(vcsDevice: string): Uint32Array | undefined {
  const path = vcsDevice.replace(/(?<=\/vcs)(?=\d*$)/, 'u');
  if (path === vcsDevice) return undefined;
  try {
    const { buffer, byteOffset, length } = readBounded(path);
    return new Uint32Array(buffer, byteOffset, length / Uint32Array.BYTES_PER_ELEMENT);
  } catch {
    return undefined;
  }
}

/** Throws a ConfigError that names the device and the remedy. */
export function readConsole(devices: ConsoleDevices): ConsoleContents {
  const header = readDevice(devices, 'vcsaDevice').subarray(0, HEADER_BYTES);
  // vcs holds positions in the console's font, and fonts agree only on ASCII.
  const cells =
    readUnicode(devices.vcsDevice) ??
    readDevice(devices, 'vcsDevice').map((code) => (code < 0x80 ? code : NOT_ASCII));
  return decodeConsole(header, cells);
}
