import { clamp } from '../../../shared/numbers.ts';
import type { Machine } from './machine.ts';

/** All the machine's batteries as one. */
export interface Battery {
  /** From 0 to 1. */
  readonly charge: number | undefined;
  readonly state: 'Charging' | 'Discharging' | 'Full' | 'Not charging' | 'Unknown';
  /** Until it is empty, or while charging until it is full. */
  readonly secondsLeft: number | undefined;
}

export interface PowerState {
  readonly onMains: boolean | undefined;
  readonly battery: Battery | undefined;
}

/** The fields of a supply's `uevent`, without their common prefix. */
type SupplyFields = Readonly<Record<string, string | undefined>>;

const SUPPLIES = '/sys/class/power_supply';
// With several batteries, the first of these that one is in counts.
const STATES = ['Discharging', 'Charging', 'Not charging', 'Full'] as const;

async function readSupplies(machine: Machine): Promise<SupplyFields[]> {
  const supplies: SupplyFields[] = [];
  for (const name of machine.list(SUPPLIES)) {
    const text = (await machine.readDevice(`${SUPPLIES}/${name}/uevent`)) ?? '';
    const supply: Record<string, string | undefined> = {};
    for (const [, key = '', value] of text.matchAll(/^POWER_SUPPLY_(\w+)=(.*)/gm)) supply[key] = value;
    // Kernels before 5.8 leave the type out.
    supply.TYPE ??= machine.read(`${SUPPLIES}/${name}/type`)?.trim();
    // The scope of a mouse's battery is Device.
    if (supply.SCOPE !== 'Device' && supply.PRESENT !== '0') supplies.push(supply);
  }
  return supplies;
}

function combine(batteries: readonly SupplyFields[]): Battery {
  // NaN if one lacks the field. Some drivers count a discharge as negative.
  const sum = (field: string): number =>
    batteries.reduce((total, battery) => total + Math.abs(Number(battery[field])), 0);
  const [store, flow] = sum('ENERGY_FULL') > 0 ? ['ENERGY', 'POWER'] : ['CHARGE', 'CURRENT'];
  const [now, full, rate] = [sum(`${store}_NOW`), sum(`${store}_FULL`), sum(`${flow}_NOW`)];
  const charge = [now / full, sum('CAPACITY') / 100 / batteries.length].find(Number.isFinite);
  const state = STATES.find((known) => batteries.some(({ STATUS }) => STATUS === known)) ?? 'Unknown';
  const toGo = state === 'Discharging' ? now : state === 'Charging' ? full - now : NaN;
  return {
    charge: charge === undefined ? undefined : clamp(charge, 0, 1),
    state,
    secondsLeft: toGo > 0 && rate > 0 ? (toGo / rate) * 3600 : undefined,
  };
}

export async function readPower(machine: Machine): Promise<PowerState> {
  const supplies = await readSupplies(machine);
  const batteries = supplies.filter(({ TYPE }) => TYPE === 'Battery' || TYPE === 'UPS');
  const chargers = supplies.filter((supply) => supply.ONLINE !== undefined && !batteries.includes(supply));
  return {
    onMains: chargers.length > 0 ? chargers.some(({ ONLINE }) => ONLINE !== '0') : undefined,
    battery: batteries.length > 0 ? combine(batteries) : undefined,
  };
}
