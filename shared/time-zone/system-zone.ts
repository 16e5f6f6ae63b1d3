import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseZoneRule } from './rule.ts';
import { parseZoneFile } from './zone-file.ts';
import { type TimeZone, UTC } from './zone.ts';

const LOCAL_ZONE_FILE = '/etc/localtime';
const ZONE_FOLDER = '/usr/share/zoneinfo';
/** The largest in tzdata has 4 KiB. */
const MAX_ZONE_FILE_BYTES = 64 * 1024;

/**
 * Gives a function that returns the system's zone as it is now. It reads `TZ`, `TZDIR` and /etc/localtime as
 * the C library does. `Date` and `Intl` will not do: they know a zone only by its name, and never look again.
 */
export function followSystemZone({ TZ = LOCAL_ZONE_FILE, TZDIR }: NodeJS.ProcessEnv): () => TimeZone {
  const name = TZ.replace(/^:/, '');
  const file = resolve(TZDIR === undefined || TZDIR === '' ? ZONE_FOLDER : TZDIR, name);
  const withoutFile = name === '' || name === LOCAL_ZONE_FILE ? UTC : parseZoneRule(name);
  let known = { version: '', zone: withoutFile };
  return () => {
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile() || stats.size > MAX_ZONE_FILE_BYTES) return withoutFile;
      const version = [stats.dev, stats.ino, stats.size, stats.ctimeMs].join();
      if (version !== known.version)
        known = { version, zone: parseZoneFile(readFileSync(file)) ?? withoutFile };
      return known.zone;
    } catch {
      // The C library, too, passes over a file that it may not read.
      return withoutFile;
    }
  };
}
