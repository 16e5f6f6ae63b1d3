import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';

const OCTET = /(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)/.source;
const IPV4 = `${OCTET}(\\.${OCTET}){3}`;
const IPV6 = /(?=.*::|(\w+:){6})([\da-f]{0,4}:){2,7}[\da-f.]{0,15}(%[\w.-]+)?/.source;
// Digits and dots alone are a mistyped address, and a long number after a colon is a port, not an alias.
const NAME = /(?![\d.]+(:|$))\w[\w.-]*(:(?!\d{4})\w+)?/.source;

/** What the declarations of all `Bind` keys share. */
export const BIND = {
  type: 'string',
  pattern: new RegExp(`^(\\*|${IPV4}|${IPV6}|\\[${IPV6}\\]|${NAME})$`, 'i'),
  expected: 'an IPv4 or IPv6 address, a host name, an interface name or *',
  default: '127.0.0.1',
  strict: true,
} as const;

export const withoutBrackets = (bind: string): string => bind.replace(/^\[(.*)\]$/, '$1');

function interfaceAddresses(name: string): string[] | undefined {
  const interfaces = networkInterfaces();
  if (!Object.hasOwn(interfaces, name)) return undefined;
  return interfaces[name]?.map(({ address, scopeid }) => (scopeid ? `${address}%${name}` : address));
}

async function hostAddresses(name: string): Promise<string[]> {
  // The resolver would read 0 as every interface and 192.168.1 as 192.168.0.1.
  if (/^(0x[\da-f]*|[\d.])+$/i.test(name)) return [];
  const { lookup } = await import('node:dns/promises');
  const found = await lookup(name, { all: true }).catch(() => []);
  return [...new Set(found.map(({ address }) => address))];
}

/** What a `Bind` value stands for now, which may be nothing. Undefined is every interface. */
export async function bindAddresses(bind: string): Promise<(string | undefined)[]> {
  if (bind === '*') return [undefined];
  const bare = withoutBrackets(bind);
  return isIP(bare) ? [bare] : (interfaceAddresses(bare) ?? (await hostAddresses(bare)));
}

export function isHostName(bind: string): boolean {
  return /^\w/.test(bind) && !isIP(bind) && !interfaceAddresses(bind);
}

export function unknownBindMessage(bind: string): string {
  return `cannot listen on ${bind}: it is no address, known host or interface that is up; correct Bind`;
}
