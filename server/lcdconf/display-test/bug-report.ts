import { release, type } from 'node:os';
import type { Settings } from '../../../shared/config/settings.ts';
import { formatValue } from '../../../shared/config/values.ts';
import { VERSION } from '../../../shared/version.ts';
import type { DriverSupervisor } from '../../supervision/driver-supervisor.ts';
import { shownSettings } from '../../supervision/shown-settings.ts';

const MOST_LOG_LINES = 10;

export type Verdict = 'right' | 'wrong' | 'not checked';

export interface TestRecord {
  readonly verdicts: Map<string, Verdict>;
  readonly keys: Set<string>;
  readonly complaints: Set<string>;
}

function driverLines(device: DriverSupervisor, settings: Settings): string[] {
  const { found, geometry, failure } = device;
  const source = found.origin === 'built-in' ? found.origin : `${found.origin} ${found.filename}`;
  const kind = geometry ? formatValue(geometry.size) : 'keys only';
  const state =
    failure === undefined ? [kind, device.info()].filter(Boolean).join(', ') : `failed: ${failure}`;
  return [
    `Driver ${found.name} (${source}): ${state}`,
    `  ${shownSettings(found, settings).join('; ') || 'all keys at their defaults'}`,
  ];
}

/** What a maintainer needs to know about this machine and this run. It holds no secret. */
export function bugReport(
  devices: readonly DriverSupervisor[],
  settings: Settings,
  record: TestRecord,
): string[] {
  const user = process.getuid?.() === 0 ? 'as root' : 'not as root';
  return [
    `lcdproc-ts ${VERSION}, Node ${process.versions.node}, ${type()} ${release()} ${process.arch}, ${user}`,
    ...devices.flatMap((device) => driverLines(device, settings)),
    ...Array.from(record.verdicts, ([title, verdict]) => `${title}: ${verdict}`),
    `Keys pressed: ${[...record.keys].join(' ') || 'none'}`,
    ...[...record.complaints].slice(0, MOST_LOG_LINES).map((line) => `Log: ${line}`),
  ];
}
