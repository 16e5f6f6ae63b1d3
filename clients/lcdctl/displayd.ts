import { once } from 'node:events';
import type { Socket } from 'node:net';
import { sleep } from '../../shared/clock.ts';
import { ignorable } from '../library/errors.ts';
import { Redialer } from '../library/redialer.ts';
import { type Context, Patience } from './patience.ts';

const COUNT_BYTES = 8;
const MAX_PICTURE_BYTES = 1024 * 1024;
const POLL_MS = 250;
const ANSWER_MS = 30_000;
const CURSOR_HOME_AND_CLEAR = '\x1b[H\x1b[2J';

/** Cuts the replies to `render` out of a stream, and gives each as its rows. Throws if they are something else. */
export function pictureReader(): (chunk: Buffer) => string[][] {
  let held = Buffer.alloc(0);
  return (chunk) => {
    held = Buffer.concat([held, chunk]);
    const pictures: string[][] = [];
    while (held.length >= COUNT_BYTES) {
      const count = held.readBigUInt64LE();
      if (count > MAX_PICTURE_BYTES) throw new Error("the reply is not displayd's; check the port");
      const end = COUNT_BYTES + Number(count);
      if (held.length < end) break;
      const rows = held.toString('utf8', COUNT_BYTES, end).split('\n');
      if (rows.at(-1) === '') rows.pop();
      // The original displayd pads with NUL.
      pictures.push(rows.map((row) => row.replace(/\p{Cc}/gu, ' ')));
      held = held.subarray(end);
    }
    return pictures;
  };
}

function onPicture(socket: Socket, handle: (rows: string[]) => void): void {
  const read = pictureReader();
  socket.on('data', (chunk: Buffer) => {
    try {
      read(chunk).forEach(handle);
    } catch (error) {
      socket.destroy(error as Error);
    }
  });
}

/** Waits for the server, and does `work` on that one connection. `lost` rejects when the connection ends. */
async function withConnection(
  context: Context,
  work: (socket: Socket, lost: Promise<never>) => Promise<void>,
): Promise<void> {
  const patience = new Patience(context);
  let redialer: Redialer | undefined;
  let onLoss = (error: Error): void => patience.lost(error);
  const opened = new Promise<Socket>((resolve) => {
    redialer = new Redialer(context, context.clock, { opened: resolve, lost: (error) => onLoss(error) });
  });
  try {
    const socket = await Promise.race([opened, patience.exhausted]);
    patience.stop();
    await work(socket, ignorable(new Promise<never>((_, reject) => (onLoss = reject))));
  } finally {
    patience.stop();
    redialer?.stop();
  }
}

const silence = ({ clock }: Context): Promise<never> =>
  sleep(clock, ANSWER_MS).then(() => Promise.reject(new Error('the server does not answer')));

/** Sends raw lines, prints what `render` gives, and returns when the server has read them all. */
export function sendLines(context: Context, lines: Iterable<string> | AsyncIterable<string>): Promise<void> {
  return withConnection(context, async (socket, lost) => {
    onPicture(socket, (rows) => {
      socket.pause();
      void Promise.all(rows.map(context.print)).then(() => socket.resume());
    });
    async function writeAll(): Promise<void> {
      for await (const line of lines) {
        if (!socket.write(`${line}\n`)) await once(socket, 'drain');
        if (/^(?:close|quit)\s*$/.test(line)) break;
      }
    }
    await Promise.race([writeAll(), lost]);
    // The server closes its side once it has read ours to the end.
    await Promise.race([once(socket.end(), 'end'), lost, silence(context)]);
  });
}

/** Prints the active window. */
export function dump(context: Context): Promise<void> {
  return withConnection(context, async (socket, lost) => {
    const picture = new Promise<string[]>((resolve) => onPicture(socket, resolve));
    socket.write('render\n');
    await Promise.all((await Promise.race([picture, lost, silence(context)])).map(context.print));
  });
}

/** Prints the active window whenever it changes: in place on a terminal, else with an empty line after each. */
export function follow(context: Context, onTerminal: boolean): Promise<never> {
  const { clock, print, warn } = context;
  const patience = new Patience(context);
  let shown: string | undefined;
  let away = false;

  async function show(rows: string[]): Promise<void> {
    if (rows.join('\n') === shown) return;
    shown = rows.join('\n');
    if (onTerminal) process.stdout.write(CURSOR_HOME_AND_CLEAR);
    await Promise.all([...rows, ...(onTerminal ? [] : [''])].map(print));
  }

  new Redialer(context, clock, {
    opened(socket) {
      // The protocol tells of no changes, so we must ask.
      onPicture(socket, (rows) => {
        patience.stop();
        away = false;
        // While our output waits, so must the server, or its pictures would pile up here.
        socket.pause();
        void show(rows).then(() => {
          socket.resume();
          clock.after(POLL_MS, () => socket.write('render\n'));
        });
      });
      socket.write('render\n');
    },
    lost(error) {
      if (shown === undefined) patience.lost(error);
      else if (!away) warn(`no connection to ${error.message}; waiting for it`);
      away = true;
    },
  });
  return patience.exhausted;
}
