import { execFileSync, type SpawnOptions } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { machine } from 'node:os';
import { join } from 'node:path';
import { RawClient } from './raw-client.ts';
import { freePort } from './free-port.ts';
import { type Program, ROOT, type Sandbox, required } from './sandbox.ts';
import { until } from './wait.ts';

export const DEBIAN_MODULES = `/usr/lib/${machine()}-linux-gnu/lcdproc/`;
export const OUR_SERVER = [process.execPath, join(ROOT, 'dist/server/main.js')];
const KEY_CODES = { Escape: 1, Enter: 28, Up: 103, Left: 105, Right: 106, Down: 108 };

export interface ServerOptions {
  /** Debian's LCDd instead of ours. */
  debian?: boolean;
  /** Goes in front of the base config, and the first value of a key wins. */
  config?: string;
  /** The default is `text`, whose frames are collected. */
  drivers?: string[];
  /** Adds `linux_input` on a FIFO, for `press`, and the six menu keys. */
  keys?: boolean;
  size?: string;
  port?: number;
  /** What to run, if it is not the built server. */
  command?: string[];
  args?: string[];
  spawn?: SpawnOptions;
}

/** The complete frames in the `text` driver's output, each as its rows. */
export function parseFrames(output: string) {
  return [...output.matchAll(/^((?:\|.*\|\n)+)\+-+\+$/gm)].map(([, rows]) =>
    rows!
      .split('\n')
      .slice(0, -1)
      .map((row) => row.slice(1, -1)),
  );
}

/** A real server process on loopback. */
export class RunningServer {
  constructor(
    private readonly sandbox: Sandbox,
    readonly program: Program,
    readonly port: number,
    readonly configFile: string,
    private readonly keyFifo?: number,
  ) {}

  get frames() {
    return parseFrames(this.program.stdout);
  }

  get frame() {
    return this.frames.at(-1) ?? [];
  }

  /** Waits until the frame on show, with LF between its rows, has `text` in it, and gives its rows. */
  shows(text: string | RegExp) {
    return until(() => {
      const { frame } = this;
      const whole = frame.join('\n');
      if (typeof text === 'string' ? whole.includes(text) : text.test(whole)) return frame;
      throw new Error(`expected ${text}, but the display shows\n${whole}\n${this.program.stderr}`);
    });
  }

  press(...keys: (keyof typeof KEY_CODES)[]) {
    for (const key of keys) {
      const event = Buffer.alloc(24);
      event.writeUInt16LE(1, 16);
      event.writeUInt16LE(KEY_CODES[key], 18);
      event.writeInt32LE(1, 20);
      writeSync(this.keyFifo!, event);
    }
  }

  /** A client that has said hello. */
  async client() {
    const client = await RawClient.connect(this.sandbox, this.port);
    await client.send('hello');
    return client;
  }
}

/** Starts a server and waits until it has drawn, or without the `text` driver until it answers. */
export async function startServer(sandbox: Sandbox, options: ServerOptions = {}) {
  const { debian, keys, config = '', drivers = ['text'], size = '20x4', args = [] } = options;
  const port = options.port ?? (await freePort());
  const lines = [config, '[server]', ...drivers.map((driver) => `Driver=${driver}`)];
  const base = { Bind: '127.0.0.1', Port: port, ServerScreen: 'no', Heartbeat: 'off', WaitTime: 600 };
  lines.push(...Object.entries(base).map(([key, value]) => `${key}=${value}`));
  if (debian) lines.push(`DriverPath=${DEBIAN_MODULES}`);
  let keyFifo: number | undefined;
  if (keys) {
    const path = sandbox.path(`keys-${port}-${performance.now()}`);
    execFileSync('mkfifo', [path]);
    keyFifo = openSync(path, 'r+');
    sandbox.defer(() => closeSync(keyFifo!));
    lines.push('Driver=linux_input', '[linux_input]', `Device=${path}`, '[menu]', 'MenuKey=Escape');
    lines.push(...['Enter', 'Up', 'Down', 'Left', 'Right'].map((key) => `${key}Key=${key}`));
  }
  const configFile = sandbox.write(`LCDd-${port}.conf`, [...lines, '[text]', `Size=${size}`, ''].join('\n'));

  const flags = ['-f', '-c', configFile, ...args];
  const [executable, ...leading] =
    options.command ?? (debian ? ['stdbuf', '-oL', required('/usr/sbin/LCDd')] : OUR_SERVER);
  const program = sandbox.spawn(executable!, [...leading, ...flags], options.spawn);
  const server = new RunningServer(sandbox, program, port, configFile, keyFifo);
  await until(async () => {
    if (!program.running) return true;
    if (drivers.includes('text')) return server.frames.length > 0;
    return (await server.client()).socket.destroy();
  });
  if (!program.running) throw new Error(`the server ended with ${await program.exited}: ${program.stderr}`);
  return server;
}
