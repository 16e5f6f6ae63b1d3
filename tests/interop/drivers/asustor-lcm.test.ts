import { cpSync, mkdirSync, readFileSync, symlinkSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test } from '@jest/globals';
import { AsustorEmulator } from '../../../drivers/testing/index.ts';
import { blockAfter } from '../../support/driver-guide.ts';
import { Pty } from '../../support/pty.ts';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { FakeKernel } from '../shim/fake-kernel.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const ROW = 0x27;
const NOBODY = /^Uid:\t65534\t65534\t65534/m;

/** The real server, started as root. Only root and the group dialout may open the port. */
async function start({
  config = '',
  hardware = undefined as ((kernel: FakeKernel) => unknown) | undefined,
  pluggedIn = true,
} = {}) {
  const kernel = new FakeKernel(sandbox);
  hardware?.(kernel);
  const pty = new Pty(sandbox, sandbox.path('tty'), 'mode=660,group=dialout');
  if (pluggedIn) await pty.plugIn();
  const panel = new AsustorEmulator(pty);
  sandbox.defer(() => panel.setPower(false));
  const server = await startServer(sandbox, {
    drivers: config.includes('Driver=') ? [] : ['asustor-lcm'],
    config: `[asustor-lcm]\nDevice=${pty.path}\n${config}`,
    args: ['-s', '0'],
    spawn: { env: kernel.env },
  });
  await until(() => NOBODY.test(readFileSync(`/proc/${server.program.child.pid}/status`, 'utf8')));
  const client = await server.client();
  await client.send(
    'screen_add s',
    'screen_set s -heartbeat off',
    'widget_add s a string',
    'widget_add s b string',
  );
  const setText = (text: string) => [`widget_set s a 1 1 "${text}"`, `widget_set s b 1 2 "(${text})"`];
  const shows = (text: string) =>
    eventually(() => expect(panel.rows).toEqual([text.padEnd(16), `(${text})`.padEnd(16)]), 30_000);
  const show = async (text: string) => {
    expect(await client.send(...setText(text))).toEqual(['success', 'success']);
    await shows(text);
  };
  return { kernel, pty, panel, server, client, setText, shows, show };
}

/** Plays what the server does to its power line onto the panel. */
function wire(panel: AsustorEmulator, levels: () => boolean[]) {
  let seen = 0;
  const timer = setInterval(() => {
    const all = levels();
    for (const level of all.slice(seen)) panel.setPower(level);
    seen = all.length;
  }, 10);
  sandbox.defer(() => clearInterval(timer));
}

test('with 30% refused and 200 changes a second, the panel ends on the last text and nothing queues', async () => {
  const { panel, client, setText, shows, show } = await start();
  await show('start');
  panel.faults.refusals = 0.3;
  const began = performance.now();
  for (let count = 1; count <= 1000; count++) {
    client.socket.write(setText(`text ${count}`).join('\n') + '\n');
    await sleep(Math.max(0, began + count * 5 - performance.now()));
  }
  await client.send();
  const before = panel.received.splice(0);
  await shows('text 1000');
  const texts = (messages: typeof before) =>
    new Set(messages.filter(({ fn, data }) => fn === ROW && data[0] === 0).map(({ data }) => data.join()));
  expect(texts(before).size).toBeGreaterThan(5);
  // The frame on its way, one that was drawn just before the last change, and the last.
  expect(texts(panel.received).size).toBeLessThanOrEqual(3);
});

test('a still picture sends no bytes and wakes nothing; a button reaches the client with no timer', async () => {
  const { pty, panel, client, server, show } = await start();
  await show('still');
  await client.send('client_add_key Up Down Escape Enter');
  await eventually(async () =>
    expect(await client.send('info')).toEqual([expect.stringContaining('MCU version 0.1.2')]),
  );
  const switches = () =>
    readFileSync(`/proc/${server.program.child.pid}/status`, 'utf8').match(/^voluntary.*/m)![0];
  await eventually(async () => {
    const before = switches();
    await sleep(500);
    expect(switches()).toBe(before);
  });
  pty.written.length = 0;
  await show('still');
  await sleep(500);
  for (const button of ['Up', 'Down', 'Back', 'Enter'] as const) panel.press(button);
  await eventually(() =>
    expect(client.events.slice(-4)).toEqual(['key Up', 'key Down', 'key Escape', 'key Enter']),
  );
  expect(pty.written).toEqual([]);
});

test('a jam is cleared with no power cycle', async () => {
  const { panel, kernel, show } = await start({ hardware: (kernel) => kernel.gpioChip(0, 'gpio_it87') });
  await show('before');
  panel.jam();
  await show('after');
  expect(kernel.events()).toHaveLength(1);
});

test('a dead controller is revived through a GPIO line that only root can take, also after a replug', async () => {
  const hardware = (kernel: FakeKernel) => [
    kernel.gpioChip(0, 'INT3453:00'),
    kernel.gpioChip(1, 'gpio_it87'),
  ];
  const { panel, kernel, pty, show } = await start({ hardware });
  wire(panel, () => kernel.events().map((event) => event.kind === 'gpio' && event.levels.get(59)!));
  await show('before');
  await pty.unplug();
  await pty.plugIn();
  await show('replugged');
  panel.die();
  await show('after');
  const events = kernel.events();
  const level = (high: boolean) => ({ device: 'gpiochip1', levels: new Map([[59, high]]) });
  expect(events).toMatchObject([level(true), level(false), level(true)]);
  expect(events[2]!.at - events[1]!.at).toBeGreaterThan(245_000);
});

test('a dead controller is revived through the LED file, where a kernel module owns the line', async () => {
  let led = '';
  const hardware = (kernel: FakeKernel) => {
    kernel.gpioChip(0, 'gpio_it87', { busy: [59] });
    led = kernel.led('power:lcd/brightness', '0\n');
  };
  const { panel, show } = await start({ hardware });
  await show('before');
  expect(readFileSync(led, 'utf8')).toBe('1\n');
  const levels: boolean[] = [];
  const watcher = watch(led, () => levels.push(readFileSync(led, 'utf8') === '1\n'));
  sandbox.defer(() => watcher.close());
  wire(panel, () => levels);
  panel.die();
  await show('after');
  expect(panel.powerCycles).toBeGreaterThan(0);
});

test('with no power line, that is said once and the retries go on', async () => {
  const { panel, server, show } = await start({ config: 'RetryLimit=10' });
  await show('before');
  const logged = server.program.stderr.length;
  panel.faults.silence = 1;
  panel.received.length = 0;
  const shown = show('after');
  await until(() => panel.received.length > 3 * 31);
  panel.faults.silence = 0;
  await shown;
  expect(server.program.stderr.slice(logged).match(/no power switch was found/g)).toHaveLength(1);
});

test('a panel that comes late, goes and comes back is repainted, and the client notices nothing', async () => {
  const { pty, panel, client, setText, shows } = await start({ pluggedIn: false });
  await client.send('client_add_key Up', ...setText('waiting'));
  await pty.plugIn();
  await shows('waiting');
  await pty.unplug();
  const fresh = new AsustorEmulator(pty);
  await pty.plugIn();
  await eventually(() => expect(fresh.rows).toEqual(panel.rows));
  fresh.press('Up');
  await eventually(() => expect(client.events).toEqual(['listen s', 'key Up']));
});

test('a port that the user may not open is named, with the fix', async () => {
  const pty = await Pty.open(sandbox, 'private', 'mode=600');
  const denied = await startServer(sandbox, {
    drivers: ['asustor-lcm'],
    config: `[asustor-lcm]\nDevice=${pty.path}\nPowerCycle=no`,
    args: ['-s', '0'],
    spawn: { uid: 65534, gid: 65534 },
  });
  await eventually(() =>
    expect(denied.program.stderr).toContain(`${pty.path}: permission denied; restart LCDd as root, or add`),
  );
});

test("with the docs' config the four buttons work the menu, and the goodbye stays on the panel", async () => {
  const { panel, server, show } = await start({
    config: blockAfter('drivers/asustor-lcm.md', '## Configure'),
  });
  await show('client');
  panel.press('Back');
  await eventually(() => expect(panel.rows[1]).toContain('Options'));
  panel.press('Enter');
  await eventually(() => expect(panel.rows[0]).toContain('Options'));
  const first = panel.rows[1];
  panel.press('Down');
  await eventually(() => expect(panel.rows[1]).not.toBe(first));
  expect(await server.program.stop()).toBe(0);
  expect(panel.rows.map((row) => row.trim())).toEqual(['Server stopped', '']);
});

test('installed without koffi, it draws and says why the power cannot be cycled', async () => {
  for (const part of ['dist', 'package.json'])
    cpSync(join(ROOT, part), sandbox.path(`copy/${part}`), { recursive: true });
  mkdirSync(sandbox.path('copy/node_modules'));
  symlinkSync(join(ROOT, 'node_modules/@serialport'), sandbox.path('copy/node_modules/@serialport'));
  const pty = await Pty.open(sandbox);
  const panel = new AsustorEmulator(pty);
  const config = `[server]\nDriver=asustor-lcm\nHello=Hi\nPort=${await freePort()}\n[asustor-lcm]\nDevice=${pty.path}`;
  const flags = ['-f', '-s', '0', '-r', '4', '-c', sandbox.write('LCDd.conf', config)];
  const { env } = new FakeKernel(sandbox);
  const server = sandbox.spawn(process.execPath, [sandbox.path('copy/dist/server/main.js'), ...flags], {
    env,
  });
  await eventually(() => expect(panel.rows[0]).toContain('Hi'));
  expect(server.stderr).toContain('cannot be cycled: the package koffi did not load');
});
