// What `check` knows about where the server and its drivers listen. No name is looked up and no port is tried.
import { BlockList, isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { isHostName, withoutBrackets } from '../../../shared/addresses.ts';
import type { Place } from '../../../shared/config/problem.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { type Finding, findingAt } from './finding.ts';
import type { KnownSection } from '../reading/sections.ts';

const LOOPBACK = /^(127\.[\d.]+|[0:]+1|::ffff:127\.[\d.]+|lo0?|(ip6-)?localhost)$/i;
const EVERYWHERE = /^(\*|0\.0\.0\.0|[0:]+)$/;

interface Listener {
  readonly section: KnownSection;
  /** Without the brackets of an IPv6 address. */
  readonly address: string;
  readonly port: number;
  readonly bindPlace: Place | undefined;
  readonly portPlace: Place | undefined;
  /** For a driver: the key without which it keeps to loopback, and whether that is set. */
  readonly guard: { readonly key: string; readonly isSet: boolean } | undefined;
}

function listenerOf(section: KnownSection, configuration: ConfigFiles): Listener[] {
  const { name, schema, driver } = section;
  const { config } = resolveSection(configuration.settings, name, schema);
  const { Bind, Port, Enable } = config as Record<string, unknown>;
  const guard = schema.keys['Bind']?.guardedBy;
  const listens = driver ? guard !== undefined : Enable !== false;
  if (!listens || typeof Bind !== 'string' || typeof Port !== 'number') return [];
  return [
    {
      section,
      address: withoutBrackets(Bind),
      port: Port,
      bindPlace: configuration.entries(name, 'Bind')[0],
      portPlace: configuration.entries(name, 'Port')[0],
      guard: guard === undefined ? undefined : { key: guard, isSet: Boolean(config[guard]) },
    },
  ];
}

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

function isOwnAddress(wanted: string): boolean {
  const own = new BlockList();
  for (const { address } of Object.values(networkInterfaces()).flatMap((all) => all ?? []))
    own.addAddress(address, familyOf(address));
  return own.check(wanted.replace(/%.*/, ''), familyOf(wanted));
}

function bindFault({ address, guard }: Listener): [Finding['kind'], string] | undefined {
  if (LOOPBACK.test(address)) return undefined;
  const isName = isHostName(address);
  // A host name may yet turn out to be loopback.
  if (guard && !guard.isSet)
    return [isName ? 'doubtful' : 'unusable', `is open to the network, which needs a ${guard.key}`];
  // A driver waits for its address, where the server gives up.
  const absent = guard ? 'doubtful' : 'unusable';
  if (isIP(address) && !EVERYWHERE.test(address) && !isOwnAddress(address))
    return [absent, 'is the address of no interface that is up on this machine'];
  if (isName && address.includes(':'))
    return [absent, 'is no address, and no interface that is up on this machine'];
  if (guard) return undefined;
  const open = 'is open to the network, and anyone who connects can draw; 127.0.0.1 keeps it to this machine';
  return [
    'doubtful',
    isName ? `is no interface that is up, so it must be a name of this machine. It ${open}` : open,
  ];
}

function collide(a: Listener, b: Listener): boolean {
  const plain = ({ address }: Listener): string => address.replace(/^(localhost|lo0?)$/i, '127.0.0.1');
  const covers = (wide: Listener, other: Listener): boolean =>
    wide.address === '0.0.0.0' ? isIP(other.address) !== 6 : EVERYWHERE.test(wide.address);
  return a.port === b.port && (plain(a) === plain(b) || covers(a, b) || covers(b, a));
}

export function listenerFindings(sections: readonly KnownSection[], configuration: ConfigFiles): Finding[] {
  const listeners = sections.flatMap((section) => listenerOf(section, configuration));
  return listeners.flatMap((listener, index) => {
    const findings: Finding[] = [];
    const { section, address, port, bindPlace, portPlace } = listener;
    const fault = bindFault(listener);
    if (fault && bindPlace) findings.push(findingAt(bindPlace, fault[0], `Bind=${address} ${fault[1]}`));
    const rival = listeners.slice(0, index).find((earlier) => collide(earlier, listener));
    if (rival) {
      const message = `[${rival.section.name}] and [${section.name}] cannot both listen on port ${port}`;
      findings.push(findingAt(portPlace ?? rival.portPlace ?? configuration, 'unusable', message));
    }
    return findings;
  });
}
