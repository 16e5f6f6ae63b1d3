import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Clock, systemClock, withTimeout } from '../../shared/clock.ts';
import type { ConfigOf, SectionSchema } from '../../shared/config/schema.ts';
import { defaultValue, describeAllowed } from '../../shared/config/values.ts';
import {
  API_VERSION,
  type Driver,
  type DriverModule,
  isOutputDriver,
  missingOutputCalls,
} from '../../shared/driver-api.ts';
import { errorMessage } from '../../shared/errors.ts';
import { type DeviceProbes, type Rig, type Rule, need } from './contract-rig.ts';
import { FIRST_FRAME_RULES, KEY_RULE, OUTPUT_RULES, UNPLUG_RULE } from './contract-rules.ts';
import { type TestHost, type TestHostOptions, createTestHost } from './test-host.ts';

export interface ContractOptions<S extends SectionSchema>
  extends Omit<TestHostOptions, 'clock'>, DeviceProbes {
  /** Runs before each `init`, to attach a FakeSerialPort for example. */
  prepare?(host: TestHost<ConfigOf<S>>): unknown;
  /** How long the device may take to show what is expected. The default is 10000. */
  readonly patienceMs?: number;
}

function checkModule(module: DriverModule): void {
  need(module.api_version === API_VERSION, `api_version must be "${API_VERSION}"`);
  need(typeof module.init === 'function', 'init is missing');
  need(typeof (module.schema as SectionSchema | undefined)?.keys === 'object', 'the schema has no keys');
  need(module.schema.help, 'the schema has no help');
  for (const [name, spec] of Object.entries(module.schema.keys)) {
    need(spec.help, `${name} has no help`);
    const valid = spec.default === undefined || defaultValue(spec) !== undefined;
    need(valid, `the default of ${name} must be ${describeAllowed(spec)}`);
  }
}

function checkCalls(driver: Driver): void {
  need(typeof driver.close === 'function', 'close is missing');
  const inputOnly = driver.get_key && !driver.flush && !driver.string && !driver.width;
  need(isOutputDriver(driver) || inputOnly, `it lacks ${missingOutputCalls(driver).join(', ')}`);
  need(!driver.signals_keys || driver.get_key, 'signals_keys is set, but get_key is missing');
  need(!driver.get_contrast === !driver.set_contrast, 'get_contrast and set_contrast come as a pair');
  need(!driver.get_brightness === !driver.set_brightness, 'get_brightness and set_brightness come as a pair');
}

/** The system's clock, with a count of the timers that have not fired. */
class CountingClock implements Clock {
  readonly pending = new Set<object>();
  readonly now = (): number => systemClock.now();

  after(ms: number, action: () => void): () => void {
    const timer = {};
    this.pending.add(timer);
    const cancel = systemClock.after(ms, () => {
      this.pending.delete(timer);
      action();
    });
    return () => {
      this.pending.delete(timer);
      cancel();
    };
  }
}

/**
 * Runs a driver as the server would, and rejects at the first rule of the API that it breaks. Resolves with
 * the rules that it could check. It works under any test runner.
 */
export async function checkDriverContract<S extends SectionSchema>(
  module: DriverModule<S>,
  options: ContractOptions<S> = {},
): Promise<string[]> {
  const { patienceMs = 10_000 } = options;
  const checked = new Set<string>();
  const check = async <T>(rule: string, run: () => T | Promise<T>): Promise<T> => {
    checked.add(rule);
    try {
      return await run();
    } catch (cause) {
      throw new Error(`The driver breaks the rule "${rule}": ${errorMessage(cause)}`, { cause });
    }
  };
  const inTime = <T>(call: string, work: T | Promise<T>): Promise<T> =>
    withTimeout(systemClock, patienceMs, `${call} did not finish`, Promise.resolve(work));

  await check('the module declares itself', () => checkModule(module));
  const clock = new CountingClock();
  // One host serves every instance, so that what the driver retains is kept as the server keeps it.
  const host = createTestHost(module.schema, { ...options, clock });

  const withInstance = async (rules: readonly Rule[]): Promise<void> => {
    host.losses.length = 0;
    await options.prepare?.(host);
    const driver = await check('init gives an instance, also after a close', () =>
      inTime('init', module.init(host)),
    );
    const rig: Rig = {
      driver,
      host,
      device: options,
      patienceMs,
      flush: () => inTime('flush', driver.flush?.()),
    };
    try {
      await check('an instance is an output, an input or both', () => checkCalls(driver));
      for (const rule of rules) if (rule.applies(rig)) await check(rule.name, () => rule.check(rig));
    } catch (error) {
      await inTime(
        'close',
        nextTurn().then(() => driver.close()),
      ).catch(() => undefined);
      throw error;
    }
    await check('close ends its timers and is no loss', async () => {
      const losses = host.losses.length;
      await inTime('close', driver.close());
      await nextTurn();
      need(clock.pending.size === 0, 'a timer is still running');
      need(host.losses.length === losses, `it reported: ${host.losses.join('; ')}`);
    });
  };

  try {
    const startsAfresh = [...FIRST_FRAME_RULES, KEY_RULE];
    await withInstance([...startsAfresh, ...OUTPUT_RULES]);
    if (options.unplug && options.plugIn) {
      await withInstance([...startsAfresh, UNPLUG_RULE]);
      await options.plugIn();
    }
    await withInstance(startsAfresh);
  } finally {
    await host.release();
  }
  return [...checked];
}
