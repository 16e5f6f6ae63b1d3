// Opens the drivers as LCDd would, and takes the owner through the patterns.
import type { Cancel, Clock } from '../../../shared/clock.ts';
import type { Size } from '../../../shared/config/schema.ts';
import { errorMessage, isConfigError } from '../../../shared/errors.ts';
import { LOG_LEVELS, type Report } from '../../../shared/log/logger.ts';
import { type LoadedConfig, logProblems } from '../../config/loaded-config.ts';
import type { ChosenDrivers } from '../../supervision/choose-drivers.ts';
import { DriverSet } from '../../supervision/driver-set.ts';
import type { DriverSupervisor } from '../../supervision/driver-supervisor.ts';
import { Trace } from '../../trace.ts';
import { adviceFor } from './advice.ts';
import { type TestRecord, type Verdict, bugReport } from './bug-report.ts';
import { describeKey, menuProblem } from './key-roles.ts';
import { type Pattern, backlightText, patternsFor, pictureOf, textOn } from './patterns.ts';

const BLINK_MS = 1000;
const TRACE_LEVEL = LOG_LEVELS.indexOf('debug');

/** The person in front of the display. */
export interface Viewer {
  /** Whether `judge` asks. If not, it only gives them time to look. */
  readonly answers: boolean;
  /** Prose, which may be wrapped. */
  say(text: string): void;
  /** A line that must stay as it is. */
  print(line: string): void;
  /** Gives nothing if the test is to end now. */
  judge(question: string): Promise<Verdict | undefined>;
}

export class DisplayTest {
  readonly driverSet: DriverSet;
  private readonly record: TestRecord = { verdicts: new Map(), keys: new Set(), complaints: new Set() };
  private readonly trace: Trace;
  private pattern: Pattern | undefined;
  private hasFailed = false;

  constructor(
    private readonly loaded: LoadedConfig,
    private readonly viewer: Viewer,
    private readonly clock: Clock,
    options: { readonly trace?: boolean | undefined } = {},
  ) {
    this.trace = new Trace(this.report);
    this.trace.setReportLevel(options.trace ? TRACE_LEVEL : loaded.config.server.ReportLevel);
    this.driverSet = new DriverSet(clock, this.report, this.trace);
  }

  /** Whether every driver worked and no pattern was found wrong. */
  async run(chosen: ChosenDrivers): Promise<boolean> {
    const { driverSet, viewer, record } = this;
    let report: string[];
    try {
      if (await this.open(chosen)) await this.showPatterns();
      else
        viewer.say('No display could be opened. Put right what the lines above say, and run the test again.');
      report = bugReport(driverSet.devices, this.loaded.settings, record);
      driverSet.show(pictureOf(textOn(this.size, 'Test ended').strokes));
    } finally {
      await driverSet.close();
    }
    viewer.print('');
    viewer.say('If you report a problem, paste these lines into the report:');
    for (const line of ['', ...report]) viewer.print(line);
    return record.verdicts.size > 0 && !this.hasFailed && ![...record.verdicts.values()].includes('wrong');
  }

  private get size(): Size {
    return this.driverSet.geometry.size;
  }

  private readonly report: Report = (level, message) => {
    const rank = LOG_LEVELS.indexOf(level);
    if (rank <= LOG_LEVELS.indexOf('error')) this.hasFailed = true;
    // The test does not wait for a device as LCDd does.
    const text = message.replace(/; trying again until it works$/, '');
    if (rank <= LOG_LEVELS.indexOf('warning')) {
      this.record.complaints.add(text);
      this.viewer.say(`${level}: ${text}`);
    } else if (rank < TRACE_LEVEL) {
      this.viewer.say(text);
    } else if (this.trace.line || (this.pattern?.topic === 'keys' && text === message)) {
      // At this level a driver tells of the keys that have no name.
      this.viewer.print(text);
    }
  };

  private async open(chosen: ChosenDrivers): Promise<boolean> {
    const { config, settings, problems } = this.loaded;
    logProblems([...problems, ...chosen.drivers.flatMap((driver) => driver.problems)], this.report);
    this.driverSet.listen({ key: (name) => this.onKey(name), started: () => undefined });
    try {
      await this.driverSet.open(chosen, settings, config.server.User);
    } catch (error) {
      if (!isConfigError(error)) throw error;
      this.report('error', errorMessage(error));
    }
    return this.driverSet.devices.some(({ geometry }) => geometry !== undefined);
  }

  private async showPatterns(): Promise<void> {
    const { devices } = this.driverSet;
    const patterns = patternsFor(this.size, {
      backlight: devices.some((device) => device.hasBacklight),
      keys: devices.some((device) => device.hasKeys),
    });
    for (const { title } of patterns) this.record.verdicts.set(title, 'not checked');
    for (const [index, pattern] of patterns.entries()) {
      this.viewer.print('');
      this.viewer.say(`${index + 1} of ${patterns.length}: ${pattern.title}`);
      const verdict = await this.showPattern(pattern);
      if (verdict === undefined) return;
      this.record.verdicts.set(pattern.title, verdict);
      if (verdict === 'wrong') this.advise(pattern);
    }
  }

  private async showPattern(pattern: Pattern): Promise<Verdict | undefined> {
    const { viewer, driverSet } = this;
    const isKeys = pattern.topic === 'keys';
    const border = `  +${'-'.repeat(this.size.width)}+`;
    viewer.say(pattern.expectation);
    if (!isKeys)
      for (const line of [border, ...pattern.sketch.map((row) => `  |${row}|`), border]) viewer.print(line);
    const problem = isKeys ? menuProblem(this.loaded.config) : undefined;
    if (problem) viewer.say(problem);
    if (!viewer.answers) this.advise(pattern);

    this.pattern = pattern;
    driverSet.show(pictureOf(pattern.strokes));
    await Promise.all(driverSet.devices.map((device) => device.drained()));
    const stopBlinking = pattern.topic === 'backlight' ? this.blink() : undefined;
    const verdict = await viewer.judge(
      isKeys ? 'If the display has keys, did each one appear?' : 'Is that what the display shows?',
    );
    stopBlinking?.();
    this.pattern = undefined;
    return verdict;
  }

  private blink(): Cancel {
    let cancel: Cancel;
    const next = (on: boolean): void => {
      this.driverSet.show(pictureOf(backlightText(this.size, on).strokes, on));
      cancel = this.clock.after(BLINK_MS, () => next(!on));
    };
    next(false);
    return () => cancel();
  }

  private advise({ topic }: Pattern): void {
    const isConcerned = (device: DriverSupervisor): boolean => {
      if (topic === 'keys') return device.hasKeys;
      return topic === 'backlight' ? device.hasBacklight : device.geometry !== undefined;
    };
    for (const { found } of this.driverSet.devices.filter(isConcerned)) {
      this.viewer.say(`What to try in [${found.name}]:`);
      for (const line of adviceFor(topic, found, this.loaded.settings)) this.viewer.say(`  -  ${line}`);
    }
  }

  private onKey(name: string): void {
    this.record.keys.add(name);
    this.viewer.say(describeKey(name, this.loaded.config));
    if (this.pattern?.topic === 'keys')
      this.driverSet.show(pictureOf(textOn(this.size, `Key ${name}`).strokes));
  }
}
