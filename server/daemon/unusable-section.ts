// What a schema tells about a section with which its driver would refuse to start.
import { bindAddresses } from '../../shared/addresses.ts';
import { ignoringSetting } from '../../shared/config/resolve.ts';
import { type Settings, sectionOf } from '../../shared/config/settings.ts';
import { formatProblem } from '../../shared/config/problem.ts';
import { ConfigError } from '../../shared/errors.ts';
import { refuseFatal } from '../config/loaded-config.ts';
import type { FoundDriver } from '../supervision/find-driver.ts';

const LOOPBACK = /^(127\.|::ffff:127\.|[0:]+1$)/i;

async function isOpenToNetwork(bind: string): Promise<boolean> {
  const addresses = await bindAddresses(bind);
  return addresses.some((address) => address === undefined || !LOOPBACK.test(address));
}

/** Throws a ConfigError that names the first such mistake. No device is opened. */
export async function refuseUnusable(found: FoundDriver, settings: Settings): Promise<void> {
  const { name, schema, problems } = found;
  const config: Readonly<Record<string, unknown>> = found.config;
  refuseFatal(problems);
  const section = sectionOf(settings, name);
  const keyOfValue = new Map<unknown, string>();
  for (const [key, spec] of Object.entries(schema.keys)) {
    if (ignoringSetting(section, schema, spec) !== undefined) continue;
    const value = config[key];
    if (spec.required && value === undefined) {
      // The key is likely to be there, but misspelled or with a bad value.
      const slip = problems.find(({ message }) => message.toLowerCase().includes(key.toLowerCase()));
      throw new ConfigError(`${key} must be set in [${name}]${slip ? ` (${formatProblem(slip)})` : ''}`);
    }
    if (spec.distinct && value !== undefined) {
      const twin = keyOfValue.get(value);
      if (twin !== undefined) throw new ConfigError(`${twin} and ${key} in [${name}] must differ`);
      keyOfValue.set(value, key);
    }
    const guard = spec.guardedBy;
    if (guard && !config[guard] && typeof value === 'string' && (await isOpenToNetwork(value))) {
      throw new ConfigError(`${key}=${value} in [${name}] is open to the network; set a ${guard}`);
    }
  }
}
