import { createHash } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { hasToken, isOwnHost, isOwnOrigin } from './guards.ts';
import type { WebConfig } from './schema.ts';
import { KEY } from './page-state.ts';
import { MAX_VIEWERS, type Viewers } from './viewers.ts';

const MAX_BODY_BYTES = 64;
const COMMON_HEADERS: OutgoingHttpHeaders = {
  'Cache-Control': 'no-store',
  Connection: 'close',
  'X-Content-Type-Options': 'nosniff',
};

interface Route {
  readonly methods: readonly string[];
  /** The page holds no secret, and must be able to ask for the token. */
  readonly open?: boolean;
  readonly answer: (request: IncomingMessage, response: ServerResponse) => void;
}

export interface SiteParts {
  readonly config: WebConfig;
  readonly page: string;
  readonly viewers: Viewers;
  readonly press: (key: string) => void;
  /** Exempts a viewer's connection from the time limit. */
  readonly keepOpen: (request: IncomingMessage) => void;
}

function refuse(
  response: ServerResponse,
  status: number,
  reason: string,
  headers?: OutgoingHttpHeaders,
): void {
  response.writeHead(status, { ...COMMON_HEADERS, 'Content-Type': 'text/plain; charset=utf-8', ...headers });
  response.end(`${reason}\n`);
}

/** Lets the page run its own script and style and nothing else, and keeps other sites from framing it. */
function securityPolicy(page: string): string {
  const hashOf = (tag: string): string => {
    const content = new RegExp(`<${tag}[^>]*>([^]*?)</${tag}>`).exec(page)?.[1] ?? '';
    return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
  };
  return (
    `default-src 'none'; script-src ${hashOf('script')}; style-src ${hashOf('style')}; img-src data:; ` +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
  );
}

/** Answers the three requests that there are: the page, its frames, and a key. */
export function createSite({ config, page, viewers, press, keepOpen }: SiteParts): Route['answer'] {
  const pageHeaders = {
    ...COMMON_HEADERS,
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Security-Policy': securityPolicy(page),
  };

  const sendFrames: Route['answer'] = (request, response) => {
    if (viewers.full) {
      refuse(response, 503, `There are ${MAX_VIEWERS} viewers already.`);
      return;
    }
    keepOpen(request);
    // The last header keeps nginx, as a proxy, from holding frames back.
    response.writeHead(200, {
      ...COMMON_HEADERS,
      'Content-Type': 'text/event-stream',
      'X-Accel-Buffering': 'no',
    });
    viewers.add(response);
  };

  const takeKey: Route['answer'] = (request, response) => {
    if (config.ReadOnly) {
      refuse(response, 403, 'This display takes no keys: ReadOnly is set.');
      return;
    }
    const chunks: Buffer[] = [];
    request.on('data', (chunk: Buffer) => chunks.push(chunk));
    request.on('end', () => {
      const key = Buffer.concat(chunks).toString().trim();
      if (!KEY.test(key)) {
        refuse(response, 400, 'A key is Up, Down, Left, Right, Enter, Escape or one character.');
        return;
      }
      press(key);
      response.writeHead(204, COMMON_HEADERS).end();
    });
  };

  const routes = new Map<string, Route>([
    [
      '/',
      {
        methods: ['GET', 'HEAD'],
        open: true,
        answer: (_, response) => response.writeHead(200, pageHeaders).end(page),
      },
    ],
    ['/frames', { methods: ['GET'], answer: sendFrames }],
    ['/key', { methods: ['POST'], answer: takeKey }],
  ]);

  return (request, response) => {
    const { headers, method = '', url = '' } = request;
    const route = routes.get(url.replace(/\?.*/, ''));
    if (!isOwnHost(headers, config)) {
      refuse(
        response,
        403,
        'This display does not answer to that name. An AllowHost line in LCDd.conf adds one.',
      );
    } else if (!route) {
      refuse(response, 404, 'There is no such page.');
    } else if (!route.methods.includes(method)) {
      refuse(response, 405, 'That method is not for this page.', { Allow: route.methods.join(', ') });
    } else if (!isOwnOrigin(route.open ? { host: headers.host, origin: headers.origin } : headers)) {
      refuse(response, 403, 'Other sites may not use this display.');
    } else if (!route.open && !hasToken(headers, config)) {
      refuse(response, 401, 'The token is missing or wrong.', { 'WWW-Authenticate': 'Bearer' });
    } else if (headers['transfer-encoding'] !== undefined) {
      refuse(response, 411, 'A request must state its length.');
    } else if (Number(headers['content-length']) > MAX_BODY_BYTES) {
      refuse(response, 413, `A request may hold ${MAX_BODY_BYTES} bytes.`);
    } else {
      route.answer(request, response);
    }
  };
}
