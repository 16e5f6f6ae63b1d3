import { statSync } from 'node:fs';
import { conditionsOf } from '../../shared/config/schema.ts';
import type { DriverSet } from '../supervision/driver-set.ts';

/** The groups that distributions give to each kind of device. */
const USUAL_GROUPS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^\/dev\/(tty|serial\/)/, ['dialout', 'uucp']],
  [/^\/dev\/input\//, ['input']],
  [/^\/dev\/i2c/, ['i2c']],
  [/^\/dev\/gpio/, ['gpio']],
];

function groupsOf(path: string, usual: string | undefined): (string | number)[] {
  try {
    return [statSync(path).gid];
  } catch {
    const byKind = USUAL_GROUPS.find(([kind]) => kind.test(path))?.[1] ?? [];
    return usual === undefined ? [...byKind] : [usual, ...byKind];
  }
}

/** The groups that let the server open its devices again, or for the first time if they are missing now. */
export function deviceGroups({ devices, keptPaths }: DriverSet): (string | number)[] {
  const named = devices.flatMap(({ found: { schema, config } }) =>
    Object.entries(schema.keys).flatMap(([key, spec]) => {
      const path: unknown = config[key];
      if (spec.type !== 'device' || typeof path !== 'string') return [];
      const inUse = conditionsOf(spec).every((on) => on.is.includes(config[on.key] as string));
      return inUse ? groupsOf(path, spec.group) : [];
    }),
  );
  return [...named, ...[...keptPaths].flatMap((path) => groupsOf(path, undefined))];
}
