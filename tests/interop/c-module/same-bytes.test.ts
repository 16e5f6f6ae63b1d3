import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { Pty } from '../../support/pty.ts';
import { type RunningServer, startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

// On two rows our stand-in for big digits differs on purpose, so these have four rows or digits of their own.
const MODULES = 'CFontz CwLnx EyeboxOne MtxOrb NoritakeVFD lb216 lcdm001 lcterm serialPOS serialVFD'.split(
  ' ',
);

// Each screen shows its name. Every letter of it is new in its cell, so it reaches the device whole.
const SCREENS = {
  text: ['string 2 2 "Gr\xfc\xdfe 25\xb0C"'],
  HBAR: ['hbar 1 2 43', 'hbar 7 1 21'],
  vbar: ['vbar 8 2 3', 'vbar 10 2 13'],
  ICON: ['icon 1 2 HEART_FILLED', 'icon 3 2 ARROW_RIGHT', 'icon 5 2 PAUSE'],
  numb: ['num 6 4', 'num 10 10', 'num 12 7'],
  LAST: [],
};
const LONGEST_FRAME = 1000;
const MARK = 'CAUGHT UP';

/**
 * Drops each repeat of what came just before it, since it is no difference for how many frames a screen was
 * on show. A run of one byte stays: that is a bar or a gap.
 */
function withoutRepeats(bytes: number[]) {
  const kept: number[] = [];
  for (const byte of bytes) {
    const end = kept.push(byte);
    for (let length = 2; length <= Math.min(LONGEST_FRAME, end / 2); length++) {
      let same = 0;
      while (same < length && kept[end - 1 - same] === kept[end - 1 - same - length]) same++;
      if (same < length || kept.slice(-length).every((other) => other === byte)) continue;
      kept.length -= length;
      break;
    }
  }
  return String.fromCharCode(...kept).replace(/[^ -~]/g, (byte) => `<${byte.charCodeAt(0).toString(16)}>`);
}

/** Waits for all that has been written so far, and says how many bytes of it follow `word`. */
async function catchUp(pty: Pty, word: string) {
  const terminal = openSync(pty.path, constants.O_WRONLY | constants.O_NOCTTY);
  writeSync(terminal, MARK);
  closeSync(terminal);
  await until(() => Buffer.from(pty.written).includes(MARK));
  const end = Buffer.from(pty.written).indexOf(MARK);
  pty.written.splice(end, MARK.length);
  return end - Buffer.from(pty.written).indexOf(word);
}

type Dwell = (word: string, pty: Pty, server: RunningServer) => Promise<unknown>;

/** Shows the screens one after the other, each until `dwell` settles. */
async function record(module: string, debian: boolean, dwell: Dwell) {
  const pty = await Pty.open(sandbox, debian ? 'theirs' : 'ours');
  const config = `[server]\nHello=HELO\nGoodBye=DONE\nFrameInterval=40000\n[${module}]\nFile=${module}.so\nDevice=${pty.path}`;
  const server = await startServer(sandbox, { debian, config, drivers: [module, 'text'] });
  const arrives = (word: string) => until(() => Buffer.from(pty.written).includes(word));
  await arrives('HELO');
  // It sets the display up again in its 21st frame, which would fall on any screen, and next 500 frames later.
  if (module === 'serialVFD')
    await until(() => /HELO.*HELO/s.test(Buffer.from(pty.written).toString('latin1')));

  const client = await server.client();
  const commands = Object.entries(SCREENS).flatMap(([name, widgets]) => [
    `screen_add ${name}`,
    `screen_set ${name} -priority hidden`,
    ...[`string 1 1 ${name}`, ...widgets].flatMap((widget, id) => {
      const [type, ...values] = widget.split(' ');
      return [`widget_add ${name} ${id} ${type}`, `widget_set ${name} ${id} ${values.join(' ')}`];
    }),
  ]);
  client.socket.write(`${commands.join('\n')}\n`, 'latin1');
  expect(new Set(await client.send())).toEqual(new Set(['success']));
  let hide: string[] = [];
  for (const name of Object.keys(SCREENS)) {
    await client.send(`screen_set ${name} -priority foreground`, ...hide);
    hide = [`screen_set ${name} -priority hidden`];
    await arrives(name);
    await dwell(name, pty, server);
  }
  await server.program.stop();
  await arrives('DONE');
  // serialPOS.so never sets the last byte of its 8-byte greeting, under either server, as valgrind shows.
  if (module === 'serialPOS') pty.written[7] = 0;
  // The first screen is drawn over each server's own, and LCDd's goodbye lacks the calls of other frames.
  return withoutRepeats(pty.written)
    .replace(/HELO.*?text/, 'HELO…text')
    .replace(/LAST.*/, 'LAST');
}

test.each(MODULES)("%s.so sends the same bytes as under Debian's LCDd", async (module) => {
  // A screen's later frames can differ from its first, so it stays for three, and for as many bytes with us.
  const lengths = new Map<string, number>();
  const theirs = await record(module, true, async (word, pty, server) => {
    await until(() => server.frames.filter(([row]) => row!.includes(word)).length >= 3);
    lengths.set(word, await catchUp(pty, word));
  });
  const ours = await record(module, false, (word, { written }) =>
    until(() => written.length - Buffer.from(written).indexOf(word) >= lengths.get(word)!),
  );
  expect(ours.split(/(?=<)/)).toEqual(theirs.split(/(?=<)/));
});
