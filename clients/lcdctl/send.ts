import { once } from 'node:events';
import { sleep } from '../../shared/clock.ts';
import { Client, CommandError } from '../library/index.ts';
import { type Context, Patience } from './patience.ts';

/**
 * Sends commands one by one, and prints their replies and the server's events. Then it stays for `seconds`
 * (0 is for ever), since a client's screens go when it does. Gives false if a command was refused.
 */
export async function send(
  context: Context,
  commands: Iterable<string> | AsyncIterable<string>,
  seconds: number | undefined,
): Promise<boolean> {
  const { host, port, clock, print } = context;
  const patience = new Patience(context);
  const client = new Client({ host, port, clock, name: 'lcdctl' });
  client.on('disconnect', (error) => patience.lost(error));
  let printed = Promise.resolve();
  client.on('line', (line) => {
    printed = print(line);
  });

  async function sendAll(): Promise<boolean> {
    let accepted = true;
    for await (const command of commands) {
      if (/^\s*bye\s*$/.test(command)) return accepted;
      if (command.trim() === '') continue;
      await client.send(command).catch((error: unknown) => {
        if (!(error instanceof CommandError) || error.kind !== 'refused') throw error;
        accepted = false;
      });
      await printed;
    }
    if (seconds !== undefined)
      await (seconds === 0 ? new Promise(() => undefined) : sleep(clock, seconds * 1000));
    return accepted;
  }

  try {
    await Promise.race([once(client, 'connect'), patience.exhausted]);
    patience.stop();
    // What raw commands have built cannot be restored, so the loss of the server is the end.
    client.removeAllListeners('disconnect');
    const lost = once(client, 'disconnect').then(([error]) => Promise.reject(error as Error));
    return await Promise.race([lost, sendAll()]);
  } finally {
    patience.stop();
    void client.close();
  }
}
