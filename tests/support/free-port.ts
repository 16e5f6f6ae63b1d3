import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { type ListenOptions, createServer } from 'node:net';

/** Linux picks ports from 32768 up for other sockets, so one of those could be taken before our server starts. */
const PORTS = { from: 20_000, below: 32_768 };

async function listenIfFree(options: ListenOptions) {
  const server = createServer().listen(options);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

export async function isPortFree(port: number, host: string) {
  const probe = await listenIfFree({ port, host });
  if (probe) await new Promise((resolve) => probe.close(resolve));
  return probe !== undefined;
}

/** A loopback port that no other test gets, in this process or in another. */
export async function freePort() {
  for (;;) {
    const port = randomInt(PORTS.from, PORTS.below);
    // An abstract socket is a lock that ends with the process and leaves no file.
    const lock = await listenIfFree({ path: `\0lcdproc-ts-test-port-${port}` });
    lock?.unref();
    if (lock && (await isPortFree(port, '127.0.0.1'))) return port;
  }
}
