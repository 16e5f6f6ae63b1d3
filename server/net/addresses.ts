import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { ConfigError } from '../../shared/errors.ts';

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

/** What a `Bind` value stands for. Undefined is every interface. */
export async function bindAddresses(bind: string, section: string): Promise<(string | undefined)[]> {
  if (bind === '*') return [undefined];
  const bare = bind.replace(/^\[(.*)\]$/, '$1');
  const addresses = isIP(bare) ? [bare] : (interfaceAddresses(bare) ?? (await hostAddresses(bare)));
  if (addresses.length > 0) return addresses;
  throw new ConfigError(
    `cannot listen on ${bind}: it is no address, known host or interface that is up; correct Bind in [${section}]`,
  );
}
