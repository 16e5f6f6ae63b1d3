import { type Machine, naturalOrder, readDeviceNumber } from './machine.ts';

export interface Sensor {
  readonly kind: 'temp' | 'fan';
  readonly label: string;
  /** Degrees Celsius, or turns a minute. */
  readonly value: number;
}

interface SensorFile {
  readonly kind: Sensor['kind'];
  readonly chip: string;
  readonly label: string;
  readonly file: string;
}

const HWMON = '/sys/class/hwmon';
const THERMAL = '/sys/class/thermal';
const CPU_CHIP = /^(coretemp|k8temp|k10temp|zenpower|x86_pkg_temp|(cpu|soc)\w*[-_]thermal)$/;
const WHOLE_CPU = /^(Package id \d+|Physical id \d+|Tctl|Tdie)$/;
// An input with nothing on it reads as one of the ends of a signed byte.
const PLAUSIBLE_CELSIUS = { above: -55, below: 127 };
// Some chips give an empty fan header a junk minimum of a few turns. Nobody would set one so low.
const LOWEST_REAL_MINIMUM_RPM = 100;

/** The name that the admin knows a chip by: `CPU`, `sda`, `nvme0`. */
function chipLabel(machine: Machine, folder: string, chip: string): string {
  if (CPU_CHIP.test(chip)) return 'CPU';
  if (chip === 'drivetemp') return machine.list(`${folder}/device/block`)[0] ?? 'Disk';
  const drive = chip === 'nvme' ? /nvme\d+/.exec(machine.list(`${folder}/device`).join(' ')) : null;
  return drive?.[0] ?? chip;
}

function chipInputs(machine: Machine, hwmon: string): SensorFile[] {
  // Old drivers keep their files one folder down.
  const folder = machine.read(`${hwmon}/name`) === undefined ? `${hwmon}/device` : hwmon;
  const chip = machine.read(`${folder}/name`)?.trim() ?? 'hwmon';
  const files = machine.list(folder).sort(naturalOrder);
  const inputs = (kind: Sensor['kind']): (SensorFile & { number: string })[] =>
    files.flatMap((file) => {
      const number = new RegExp(`^${kind}(\\d+)_input$`).exec(file)?.[1];
      if (number === undefined) return [];
      const label = machine.read(`${folder}/${kind}${number}_label`)?.trim() ?? '';
      return [{ kind, chip, number, label, file: `${folder}/${file}` }];
    });

  const name = chipLabel(machine, hwmon, chip);
  const temps = inputs('temp');
  // One figure for a whole processor or drive, not one for each of its cores. Tdie follows the offset Tctl.
  const summary = temps.findLast(({ label }) => WHOLE_CPU.test(label) || label === 'Composite');
  const unnamed = (number: string): string => (temps.length > 1 ? `${name} ${number}` : name);
  return [
    ...(summary
      ? [{ ...summary, label: name }]
      : temps.map((temp) => ({ ...temp, label: temp.label || unnamed(temp.number) }))),
    ...inputs('fan').map((fan) => ({ ...fan, label: fan.label || `Fan ${fan.number}` })),
  ];
}

function thermalZones(machine: Machine): SensorFile[] {
  const zones = machine.list(THERMAL).filter((name) => name.startsWith('thermal_zone'));
  return zones.sort(naturalOrder).map((zone) => {
    const chip = machine.read(`${THERMAL}/${zone}/type`)?.trim() ?? zone;
    return { kind: 'temp', chip, label: CPU_CHIP.test(chip) ? 'CPU' : chip, file: `${THERMAL}/${zone}/temp` };
  });
}

/** Temperatures, the processor's first, and then fans. */
export class SensorReader {
  private readonly seenTurning = new Set<string>();

  constructor(
    private readonly machine: Machine,
    /** Labels and names of chips. They are not read, since that can keep a disk awake. */
    private readonly ignored: readonly string[],
  ) {}

  /** `isWanted` spares the sensors that nobody asks for. Twins are numbered, as in `CPU` and `CPU#2`. */
  async read(isWanted: (sensor: Omit<Sensor, 'value'>) => boolean = () => true): Promise<Sensor[]> {
    const { machine } = this;
    const chips = machine.list(HWMON).sort(naturalOrder);
    const inputs = chips.flatMap((name) => chipInputs(machine, `${HWMON}/${name}`));
    if (!inputs.some(({ kind }) => kind === 'temp')) inputs.push(...thermalZones(machine));

    const ignored = this.ignored.map((name) => name.toLowerCase());
    const sensors: Sensor[] = [];
    // One at a time, so that slow chips never hold more than one thread.
    for (const [index, input] of inputs.entries()) {
      const twins = inputs
        .slice(0, index)
        .filter((other) => other.kind === input.kind && other.label === input.label);
      const label = twins.length > 0 ? `${input.label}#${twins.length + 1}` : input.label;
      if ([input.chip, input.label, label].some((name) => ignored.includes(name.toLowerCase()))) continue;
      if (!isWanted({ kind: input.kind, label })) continue;
      const value = await (input.kind === 'temp' ? this.celsius(input) : this.speed(input));
      if (value !== undefined) sensors.push({ kind: input.kind, label, value });
    }
    const rank = ({ kind, label }: Sensor): number => (kind === 'fan' ? 2 : /^CPU(#|$)/.test(label) ? 0 : 1);
    return sensors.sort((a, b) => rank(a) - rank(b));
  }

  private async celsius({ file }: SensorFile): Promise<number | undefined> {
    const degrees = ((await readDeviceNumber(this.machine, file)) ?? NaN) / 1000;
    return degrees > PLAUSIBLE_CELSIUS.above && degrees < PLAUSIBLE_CELSIUS.below ? degrees : undefined;
  }

  /** An empty header reads 0 as a dead fan does. A fan is there if it once turned, or has a real minimum. */
  private async speed({ file }: SensorFile): Promise<number | undefined> {
    const speed = await readDeviceNumber(this.machine, file);
    if (speed) this.seenTurning.add(file);
    if (this.seenTurning.has(file)) return speed;
    const minimum = (await readDeviceNumber(this.machine, file.replace(/input$/, 'min'))) ?? 0;
    return minimum >= LOWEST_REAL_MINIMUM_RPM ? speed : undefined;
  }
}
