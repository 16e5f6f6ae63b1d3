import { readFileSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import { followSystemZone } from '../../../shared/time-zone/system-zone.ts';
import type { TimeZone } from '../../../shared/time-zone/zone.ts';
import { type SpaceProbe, childSpaceProbe } from './space-probe.ts';

export type InterfaceAddress = Pick<NetworkInterfaceInfo, 'address' | 'family'>;

/** All that the screens know of the computer. */
export interface Machine {
  /** For files that the kernel answers from memory. Undefined if it cannot be read. */
  read(path: string): string | undefined;
  /** For files behind which a device has to answer, which can take seconds. */
  readDevice(path: string): Promise<string | undefined>;
  /** The names in a folder; none if it cannot be read. */
  list(path: string): string[];
  /** By interface. */
  addresses(): Readonly<Record<string, readonly InterfaceAddress[] | undefined>>;
  readonly probeSpace: SpaceProbe;
  date(): Date;
  readonly timeZone: () => TimeZone;
}

/** A screen shows this in place of its figures. */
export class MissingSource extends Error {
  constructor(path: string) {
    super(`no ${path}`);
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** This computer, with /proc, /sys and /etc taken from below `root`. */
export function localMachine(root = ''): Machine {
  return {
    read: (path) => attempt(() => readFileSync(root + path, 'utf8')),
    readDevice: (path) => readFile(root + path, 'utf8').catch(() => undefined),
    list: (path) => attempt(() => readdirSync(root + path)) ?? [],
    addresses: () => attempt(networkInterfaces) ?? {},
    probeSpace: childSpaceProbe(),
    date: () => new Date(),
    timeZone: followSystemZone(process.env),
  };
}

/** Throws a MissingSource if the file is not there, or if `parse` can make nothing of it. */
export function parseSource<T>(machine: Machine, path: string, parse: (text: string) => T | undefined): T {
  const text = machine.read(path);
  const parsed = text === undefined ? undefined : parse(text);
  if (parsed === undefined) throw new MissingSource(path);
  return parsed;
}

export async function readDeviceNumber(machine: Machine, path: string): Promise<number | undefined> {
  const value = parseInt((await machine.readDevice(path)) ?? '', 10);
  return Number.isNaN(value) ? undefined : value;
}

/** Puts md2 before md10. Intl.Collator would too, but loads megabytes of tables. */
export function naturalOrder(a: string, b: string): number {
  const key = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(10, '0'));
  return Number(key(a) > key(b)) - Number(key(a) < key(b));
}
