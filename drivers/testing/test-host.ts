import { type Clock, systemClock } from '../../shared/clock.ts';
import { parseDocument, syntaxProblems } from '../../shared/config/document.ts';
import { formatProblem } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import type { ConfigOf, SectionSchema } from '../../shared/config/schema.ts';
import { settingsOf } from '../../shared/config/settings.ts';
import type { DriverHost } from '../../shared/driver-api.ts';
import { ConfigError, errorMessage } from '../../shared/errors.ts';
import { RetainedValues } from '../../shared/retained-values.ts';

export interface TestHostOptions {
  /** The lines of the driver's section, such as `'Size=16x2\nDevice=/dev/x'`. A mistake in them throws. */
  readonly config?: string;
  readonly name?: string;
  readonly filename?: string;
  readonly clock?: Clock;
}

/** A host that records what the driver tells it. */
export interface TestHost<Config> extends DriverHost<Config> {
  /** Each as `level: message`. */
  readonly reports: string[];
  /** The cause given to each `device_lost`. */
  readonly losses: string[];
  /** How often `key_ready` was called. */
  keySignals: number;
  /** Releases what the driver retained, as unloading it does. */
  release(): Promise<void>;
}

export function createTestHost<S extends SectionSchema>(
  schema: S,
  { config: lines = '', name = 'driver', filename = '', clock = systemClock }: TestHostOptions = {},
): TestHost<ConfigOf<S>> {
  const document = parseDocument('test config', Buffer.from(`[${name}]\n${lines}`));
  const settings = settingsOf(document);
  const { config, problems } = resolveSection(settings, name, schema);
  const [problem] = [...syntaxProblems(document), ...problems];
  if (problem) throw new ConfigError(formatProblem(problem));

  const retained = new RetainedValues();
  const host: TestHost<ConfigOf<S>> = {
    name,
    config,
    settings,
    filename,
    clock,
    user: 'nobody',
    reports: [],
    losses: [],
    keySignals: 0,
    report: (level, message) => void host.reports.push(`${level}: ${message}`),
    request_display_width: () => 0,
    request_display_height: () => 0,
    key_ready() {
      host.keySignals++;
    },
    device_lost: (cause) => void host.losses.push(errorMessage(cause)),
    keep_access: () => undefined,
    retain: (key, create, release) => retained.retain(key, create, release),
    release: () => retained.releaseAll(),
  };
  return host;
}
