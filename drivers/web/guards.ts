// A key press can reboot a machine, so these decide who may see the display and press its keys.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { hostname } from 'node:os';
import { bindAddresses, unknownBindMessage } from '../../shared/addresses.ts';
import { ConfigError } from '../../shared/errors.ts';
import type { WebConfig } from './schema.ts';

// Nobody can register a name under these.
const LOCAL_DOMAINS = ['local', 'lan', 'home', 'home.arpa', 'internal', 'localdomain'];
const HOST_HEADER = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d{1,5})?$/;

export function isLoopback(address: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return isIP(address) !== 0 && loopback.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4');
}

/** The address to listen on; none means every one. */
export async function listenAddress({ Bind, Token }: WebConfig): Promise<string | undefined> {
  const addresses = await bindAddresses(Bind);
  // Not a ConfigError: at boot the name or the interface may come a moment later.
  if (addresses.length === 0) throw new Error(unknownBindMessage(Bind));
  const [address] = addresses;
  if (Token || (address !== undefined && isLoopback(address))) return address;
  throw new ConfigError(`Bind=${Bind} would let other machines press keys; set a Token, or Bind=127.0.0.1`);
}

/** Any site can point a name of its own at this machine, so only this machine's names will do. */
export function isOwnHost(
  { host = '' }: IncomingHttpHeaders,
  { Bind, Token, AllowHost }: WebConfig,
): boolean {
  const match = HOST_HEADER.exec(host.toLowerCase());
  const name = match?.[1] ?? match?.[2];
  if (name === undefined) return false;
  if (isLoopback(name) || (Token && isIP(name))) return true;
  const machine = hostname().replace(/\..*/, '');
  const onNetwork = [hostname(), machine, ...LOCAL_DOMAINS.map((domain) => `${machine}.${domain}`)];
  return ['localhost', Bind, ...AllowHost, ...(Token ? onNetwork : [])].some(
    (own) => own.toLowerCase() === name,
  );
}

/** A browser says which page makes a request. Other programs say nothing, and are no site's tool. */
export function isOwnOrigin({ host = '', origin, 'sec-fetch-site': site }: IncomingHttpHeaders): boolean {
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return false;
  return (
    origin === undefined || ['http', 'https'].some((scheme) => origin === `${scheme}://${host.toLowerCase()}`)
  );
}

export function hasToken({ authorization = '' }: IncomingHttpHeaders, { Token }: WebConfig): boolean {
  // Digests are of one length, so the time taken tells nothing about the token.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return !Token || timingSafeEqual(digest(authorization), digest(`Bearer ${Token}`));
}
