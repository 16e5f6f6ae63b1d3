import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { collect } from './collect.ts';

export type RequestHeaders = Readonly<Record<string, string | string[]>>;

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

async function get(url: URL, headers: RequestHeaders, signal: AbortSignal): Promise<IncomingMessage> {
  // Node's fetch() would load a second HTTP client, and keep it in memory for good.
  const http = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const request = http.get(url, { headers, signal, agent: false });
  // The wait below, and then the response, report what goes wrong.
  request.on('error', () => undefined);
  // After status 101 the request reports nothing more, not even that it was aborted.
  const [response] = (await once(request, 'response', { signal })) as [IncomingMessage];
  return response;
}

/** The body of a page. The headers go only to the scheme, host and port that `address` names. */
export async function fetchUrl(address: URL, headers: RequestHeaders, signal: AbortSignal): Promise<Buffer> {
  let url = address;
  let hasLeft = false;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    hasLeft ||= url.origin !== address.origin;
    const response = await get(url, hasLeft ? {} : headers, signal);
    const {
      statusCode = 0,
      headers: { location },
    } = response;
    if (statusCode >= 200 && statusCode < 300) return collect(response);
    response.destroy();
    if (!REDIRECTS.includes(statusCode) || location === undefined) {
      throw new Error(`the server answered with status ${statusCode}`);
    }
    url = new URL(location, url);
    if (!/^https?:$/.test(url.protocol))
      throw new Error('the server redirected to something that is not HTTP');
  }
  throw new Error(`the server redirected more than ${MOST_REDIRECTS} times`);
}
