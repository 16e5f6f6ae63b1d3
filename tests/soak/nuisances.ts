// The ways in which clients misbehave. Each goes on until its process is killed.
import { once } from 'node:events';
import { type Socket, connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { command } from '../support/commands.ts';

export interface Target {
  port: number;
  displaydPort: number;
  seed: number;
}

const HELLO = 'hello\nclient_set -name bad\nscreen_add s\nscreen_add t\nwidget_add s w string\n';
const LONG = 'x'.repeat(60_000);

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const bytes = (text: string) => Buffer.from(text, 'latin1');
const crowd = (count: number, act: (index: number) => Promise<unknown>) =>
  Promise.all(Array.from({ length: count }, (_, index) => act(index)));

async function open(port: number, reads = true) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
  await once(socket, 'connect').catch(() => {});
  return reads ? socket.resume() : socket;
}

const write = (socket: Socket, data: Buffer | string) =>
  new Promise((resolve) => socket.write(data, resolve));

/** Sends `first`, then `again` as fast as the server takes it. A client that is thrown out comes back. */
async function pour(port: number, first: string, again: Buffer, reads = true): Promise<never> {
  for (;;) {
    const socket = await open(port, reads);
    await write(socket, first);
    // The pause lets the other nuisances of this process have their turn.
    while (socket.writable) await Promise.all([write(socket, again), sleep(0)]);
    await sleep(50);
  }
}

const sample = <T>(arbitrary: fc.Arbitrary<T>, seed: number, numRuns: number) =>
  fc.sample(arbitrary, { seed, numRuns });
const WIDGET_SETS = bytes(lines(2000, (n) => `widget_set s w 1 1 "flood ${n}"`));

const PAST_LIMITS = [
  lines(1001, (n) => `screen_add x${n}`),
  lines(
    1001,
    (n) => `widget_add s w${n} scroller\nwidget_set s w${n} 1 1 20 4 ${'hvm'[n % 3]} 1 ${LONG.slice(0, 200)}`,
  ),
  lines(1001, (n) => `client_add_key k${n}\nmenu_add_item "" i${n} ring Ring -strings a\\tb`),
  lines(
    40,
    (n) =>
      `widget_add t f${n} frame ${n ? `-in f${n - 1}` : ''}\nmenu_add_item "${n ? `m${n - 1}` : ''}" m${n} menu`,
  ),
  lines(150, (n) => `widget_add t b${n} string\nwidget_set t b${n} 1 1 ${LONG}`),
];

export const NUISANCES = {
  'never read': ({ port }: Target) =>
    crowd(40, () => pour(port, HELLO, bytes(`test_func ${'abc '.repeat(4000)}\n`), false)),

  flood: ({ port }: Target) => crowd(4, () => pour(port, HELLO, WIDGET_SETS)),

  'flood in a crowd': ({ port }: Target) => crowd(900, () => pour(port, HELLO, WIDGET_SETS)),

  'send endless lines': ({ port }: Target) =>
    Promise.all([
      crowd(4, () => pour(port, HELLO, bytes(LONG))),
      crowd(900, async () => write(await open(port), LONG + LONG.slice(0, 5000))),
    ]),

  'send random bytes': ({ port, displaydPort, seed }: Target) => {
    const noise = Buffer.concat(sample(fc.uint8Array({ minLength: 1000, maxLength: 1000 }), seed, 64));
    return crowd(8, (index) => pour(index % 2 ? port : displaydPort, HELLO, noise));
  },

  'send a byte at a time': ({ port }: Target) =>
    crowd(50, async () => {
      const socket = await open(port);
      for (;;)
        for (const byte of `${HELLO}widget_set s w 1 1 slow\n`)
          await Promise.all([write(socket, byte), sleep(0)]);
    }),

  'reset in mid-line': ({ port }: Target) =>
    crowd(20, async () => {
      for (;;) {
        const socket = await open(port);
        await write(socket, `${HELLO}widget_set s w 1 1 "unfini`);
        await sleep(5);
        if (!socket.destroyed) socket.resetAndDestroy();
      }
    }),

  async 'connect and drop'({ port }: Target) {
    for (;;) {
      const sockets = await crowd(1200, () => open(port));
      for (const socket of sockets as Socket[]) socket.destroy();
      await sleep(200);
    }
  },

  'press on every limit': ({ port, displaydPort }: Target) =>
    Promise.all([
      crowd(10, async (index) => {
        for (;;) {
          const socket = await open(port);
          const onShow = index === 0 ? 'screen_set s -priority input -timeout 8\n' : '';
          for (const part of [HELLO, ...PAST_LIMITS, onShow]) await write(socket, part);
          await sleep(1500 + 200 * index);
          socket.end();
        }
      }),
      pour(
        displaydPort,
        '',
        bytes(lines(1001, (n) => `line w${n} ${n} ${LONG.slice(0, 9000)}\nrender`)),
        false,
      ),
    ]),

  'leave long names behind': ({ port }: Target) =>
    crowd(990, async () => {
      const named = `hello\nclient_set -name я${LONG}${LONG.slice(0, 4999)}\n`;
      await write(await open(port), `${named}menu_add_item "" a action\nclient_set -name short\n`);
    }),

  'send generated commands': ({ port, seed }: Target) =>
    crowd(4, (index) => pour(port, HELLO, bytes(`${sample(command, seed + index, 3000).join('\n')}\n`))),
};

export type Nuisance = keyof typeof NUISANCES;
