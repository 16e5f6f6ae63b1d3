import { type InterfaceAddress, type Machine, naturalOrder, parseSource } from './machine.ts';

export interface ByDirection<T> {
  readonly received: T;
  readonly sent: T;
}

export type TrafficCounters = Readonly<Record<'bytes' | 'packets', ByDirection<bigint>>>;

const NET = '/sys/class/net';

/** By interface. */
export function readTraffic(machine: Machine): ReadonlyMap<string, TrafficCounters> {
  return parseSource(machine, '/proc/net/dev', (text) => {
    const traffic = new Map<string, TrafficCounters>();
    // A large first figure follows the colon with no blank.
    for (const [, name = '', figures = ''] of text.matchAll(/^ *(\S+): *(\d+(?: +\d+){15})/gm)) {
      const columns = figures.split(/ +/);
      const flow = (column: number): ByDirection<bigint> => ({
        received: BigInt(columns[column] ?? 0),
        sent: BigInt(columns[column + 8] ?? 0),
      });
      traffic.set(name, { bytes: flow(0), packets: flow(1) });
    }
    return traffic.size > 0 ? traffic : undefined;
  });
}

export function isDown(machine: Machine, name: string): boolean {
  return /^(lowerlayer)?down/.test(machine.read(`${NET}/${name}/operstate`) ?? '');
}

/** It is a device, or a bond, bridge or VLAN on top of one. */
function reachesHardware(machine: Machine, name: string): boolean {
  const entries = machine.list(`${NET}/${name}`);
  return (
    entries.includes('device') ||
    entries.some((entry) => entry.startsWith('lower_') && reachesHardware(machine, entry.slice(6)))
  );
}

/**
 * Leaves out loopback, tunnels and the bridges of containers. The way to the default route counts as
 * real and comes first, since on PPPoE or inside a container it has no device.
 */
function realInterfaces(machine: Machine, names: readonly string[]): string[] {
  const routed = /^(\S+)\t0{8}\t(?:\S+\t){5}0{8}\t/m.exec(machine.read('/proc/net/route') ?? '')?.[1];
  const others = names.filter((name) => name !== routed && name !== 'lo').sort(naturalOrder);
  const real = [
    ...names.filter((name) => name === routed),
    ...others.filter((name) => reachesHardware(machine, name)),
  ];
  return real.length > 0 ? real : others;
}

/** The real ones among `names` that are up, with a bond or bridge standing for its ports. */
export function interfacesInUse(machine: Machine, names: readonly string[]): string[] {
  const real = realInterfaces(machine, names).filter(
    (name) => !machine.list(`${NET}/${name}`).includes('master'),
  );
  const up = real.filter((name) => !isDown(machine, name));
  return up.length > 0 ? up : real;
}

/** Those of the real interfaces, without IPv6's link-local ones. */
export function readAddresses(machine: Machine): { name: string; addresses: InterfaceAddress[] }[] {
  const byInterface = new Map<string, InterfaceAddress[]>();
  for (const [label, addresses = []] of Object.entries(machine.addresses())) {
    // eth0:1 is a second address of eth0.
    const name = label.replace(/:.*/, '');
    const usable = addresses.filter(({ address }) => !/^fe[89ab].:/i.test(address));
    byInterface.set(name, [...(byInterface.get(name) ?? []), ...usable]);
  }
  // The kernel's list too, or with its cable out a machine would seem to have only virtual interfaces.
  const names = new Set([...byInterface.keys(), ...machine.list(NET)]);
  return realInterfaces(machine, [...names])
    .map((name) => ({ name, addresses: byInterface.get(name) ?? [] }))
    .filter(({ addresses }) => addresses.length > 0);
}
