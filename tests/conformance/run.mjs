#!/usr/bin/env node
// Plays *.case transcripts against any LCDd-compatible server, as a black box. See README.md.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    server: { type: 'string', default: 'stdbuf -oL /usr/sbin/LCDd' },
    'driver-path': { type: 'string', default: `/usr/lib/${os.machine()}-linux-gnu/lcdproc/` },
    print: { type: 'boolean' },
    record: { type: 'boolean' },
    jobs: { type: 'string', default: '6' },
    slow: { type: 'string', default: '1' },
    retries: { type: 'string', default: '3' },
  },
});
const slow = Number(values.slow);
if (!(slow >= 1)) throw new Error('--slow needs a number from 1 up');
const sleep = (ms) => delay(ms * slow);
// The server's own times stretch with our waits, so that a case still sees the same frames.
const slowed = (config) =>
  config.replace(/^(FrameInterval|WaitTime)=(\d+)$/gm, (_, key, time) => `${key}=${Math.round(time * slow)}`);

const SETTLE_MS = 200;
const REPLY_MS = 3000;
const KEY_CODES = {
  Up: 103,
  Down: 108,
  Left: 105,
  Right: 106,
  Enter: 28,
  Escape: 1,
  F1: 59,
  F2: 60,
  A: 30,
  B: 48,
  0: 11,
  1: 2,
  5: 6,
  7: 8,
};
const BARRIER = '__sync__';
const isOutput = (line) => /^(\w+< |\w+ closed$|\||! )/.test(line);

// A case's own `conf` lines come first in the file, and the first value of a key wins.
const baseConfig = (port, fifo, driverPath) => `
[server]
DriverPath=${driverPath}
Driver=text
Driver=linux_input
Bind=127.0.0.1
Port=${port}
ReportLevel=1
FrameInterval=25000
ServerScreen=no
Heartbeat=off
WaitTime=600
[text]
Size=20x4
[linux_input]
Device=${fifo}
${Object.entries(KEY_CODES)
  .map(([key, code]) => `key=${code},${key}`)
  .join('\n')}
`;

const ESCAPES = { n: '\n', r: '\r', 0: '\0', '\\': '\\' };
const rawBytes = (text) =>
  Buffer.from(
    Buffer.from(text)
      .toString('latin1')
      .replace(/\\(?:x([0-9a-f]{2})|([nr0\\]))/g, (_, hex, name) =>
        hex ? String.fromCharCode(parseInt(hex, 16)) : ESCAPES[name],
      ),
    'latin1',
  );

let nextPort = 20000 + (process.pid % 90) * 100;
async function freePort() {
  for (;;) {
    const port = nextPort++;
    const probe = net.createServer();
    const free = await new Promise((done) =>
      probe.once('error', () => done(false)).listen(port, '127.0.0.1', () => probe.close(() => done(true))),
    );
    if (free) return port;
  }
}

async function until(test, ms) {
  const end = Date.now() + ms * slow;
  while (!test() && Date.now() < end) await delay(2);
  return test();
}

function eachLine(stream, handle) {
  let rest = '';
  stream.setEncoding('utf8').on('data', (text) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    lines.forEach(handle);
  });
}

class Peer {
  replies = [];
  events = [];
  synced = false;
  closed = false;

  static async connect(port) {
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
    await new Promise((done, fail) => socket.once('connect', done).once('error', fail));
    return new Peer(socket);
  }

  constructor(socket) {
    this.socket = socket.on('error', () => {}).on('close', () => (this.closed = true));
    eachLine(socket, (line) => {
      if (line.includes(BARRIER)) this.synced = true;
      else if (/^(listen|ignore) /.test(line)) this.events.push(line);
      else this.replies.push(line);
    });
  }

  /** An unknown command is answered in order, so its error marks the end of the real replies. */
  async command(line) {
    this.synced = false;
    this.socket.write(`${line}\n${BARRIER}\n`);
    return until(() => this.synced || this.closed, REPLY_MS);
  }
}

class Server {
  frame = '';
  seen = new Set();
  stderr = '';
  running = true;

  constructor(argv, configFile) {
    this.child = spawn(argv[0], [...argv.slice(1), '-f', '-c', configFile], {
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child
      .on('close', () => (this.running = false))
      .on('error', (error) => (this.stderr += error.message));
    this.child.stderr.on('data', (text) => (this.stderr += text));
    let rows = [];
    eachLine(this.child.stdout, (line) => {
      if (line.startsWith('|')) rows.push(line);
      else if (rows.length > 0) {
        this.seen.add((this.frame = rows.join('\n')));
        rows = [];
      }
    });
  }

  /** Every distinct frame on show during `ms`, sorted, side by side in groups of four. */
  async watch(ms) {
    this.seen = new Set([this.frame]);
    await sleep(ms);
    const frames = [...this.seen].sort().map((frame) => frame.split('\n'));
    const out = [];
    for (let first = 0; first < frames.length; first += 4) {
      const group = frames.slice(first, first + 4);
      if (first > 0) out.push('|');
      out.push(...group[0].map((_, row) => group.map((frame) => frame[row]).join(' ')));
    }
    return out;
  }
}

function press(fifo, key) {
  if (!(key in KEY_CODES)) throw new Error(`unknown key ${key}`);
  for (const value of [1, 0]) {
    const event = Buffer.alloc(24); // struct input_event, 64-bit: time, type, code, value
    event.writeUInt16LE(1, 16);
    event.writeUInt16LE(KEY_CODES[key], 18);
    event.writeInt32LE(value, 20);
    fs.writeSync(fifo, event);
  }
}

/** Runs the input lines of a case and returns them with the server's real output in between. */
async function play(inputs, { argv, driverPath }) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'lcd-case-'));
  const [fifoPath, configFile] = ['keys', 'LCDd.conf'].map((name) => path.join(dir, name));
  const port = await freePort();
  execFileSync('mkfifo', [fifoPath]);
  fs.chmodSync(dir, 0o755);
  const fifo = fs.openSync(fifoPath, 'r+');
  const own = inputs.filter((line) => line.startsWith('conf ')).map((line) => line.slice(5));
  fs.writeFileSync(configFile, slowed(own.join('\n') + baseConfig(port, fifoPath, driverPath)));

  const server = new Server(argv, configFile);
  const peers = new Map();
  const out = [];
  const drain = (queue) => {
    for (const [name, peer] of peers) {
      out.push(...peer[queue].splice(0).map((line) => `${name}< ${line}`));
      if (peer.closed && peers.delete(name)) out.push(`${name} closed`);
    }
  };
  const steps = {
    async key(...keys) {
      for (const key of keys) {
        press(fifo, key);
        await sleep(80);
      }
      await sleep(SETTLE_MS / 2);
    },
    async show(ms = 200) {
      await sleep(SETTLE_MS);
      out.push(...(await server.watch(Number(ms))));
    },
    async events(ms = SETTLE_MS) {
      await sleep(Number(ms));
      drain('events');
    },
    async settle() {
      await sleep(SETTLE_MS);
      peers.forEach((peer) => (peer.events = []));
    },
    async close(name) {
      peers.get(name)?.socket.destroy();
      peers.delete(name);
      await sleep(SETTLE_MS);
    },
    async last(name, ...words) {
      peers.get(name).socket.end(rawBytes(words.join(' ')));
      await sleep(SETTLE_MS);
    },
    async stop() {
      server.child.kill('SIGTERM');
      await until(() => !server.running, REPLY_MS);
      out.push(...server.frame.split('\n'), `! exit ${server.child.exitCode ?? server.child.signalCode}`);
    },
  };

  try {
    if (!(await until(() => server.frame !== '' || !server.running, 10_000)) || !server.running) {
      return [...inputs, `! no first frame: ${server.stderr.trim().split('\n').pop()}`];
    }
    for (const line of inputs) {
      out.push(line);
      if (/^(#|conf |$)/.test(line)) continue;
      const [, name, raw, text] = /^(\w+)>(>?) ?(.*)$/.exec(line) ?? [];
      if (name === undefined) {
        const [step, ...args] = line.split(' ');
        await steps[step](...args);
        if (step === 'stop') break;
      } else {
        if (!peers.has(name)) peers.set(name, await Peer.connect(port));
        if (raw) {
          peers.get(name).socket.write(rawBytes(text));
          await sleep(SETTLE_MS);
        } else if (!(await peers.get(name).command(text))) out.push('! no reply');
      }
      drain('replies');
      if (!server.running)
        return [...out, `! server died (${server.child.signalCode ?? server.child.exitCode})`];
    }
    return out;
  } catch (error) {
    return [...out, `! ${error.message}`];
  } finally {
    peers.forEach((peer) => peer.socket.destroy());
    server.child.kill('SIGKILL');
    fs.closeSync(fifo);
    fs.rmSync(dir, { recursive: true });
  }
}

/** An expected line that ends in " ..." matches every line that starts the same way. */
const matches = (want, got = '') =>
  want?.endsWith(' ...') ? got.startsWith(want.slice(0, -4)) : want === got;

function difference(want, got) {
  const at = Array.from({ length: Math.max(want.length, got.length) }).findIndex(
    (_, i) => !matches(want[i], got[i]),
  );
  if (at < 0) return undefined;
  const excerpt = (mark, lines) => lines.slice(at, at + 5).map((line) => `    ${mark} ${line}`);
  const step = want.slice(0, at).findLast((line) => !isOutput(line));
  return [`  line ${at + 1}, after: ${step}`, ...excerpt('want', want), ...excerpt('got ', got)].join('\n');
}

const caseFiles = (place) =>
  fs.statSync(place).isDirectory()
    ? fs
        .readdirSync(place)
        .sort()
        .flatMap((name) => caseFiles(path.join(place, name)))
    : [place].filter((name) => name.endsWith('.case'));

const target = { argv: values.server.split(' '), driverPath: values['driver-path'] };
const here = path.dirname(fileURLToPath(import.meta.url));
const files = (positionals.length > 0 ? positionals : [path.join(here, 'cases')]).flatMap(caseFiles);

async function check(file) {
  const want = fs.readFileSync(file, 'utf8').trimEnd().split('\n');
  const got = await play(
    want.filter((line) => !isOutput(line)),
    target,
  );
  if (values.print) console.log(got.join('\n'));
  if (values.record) fs.writeFileSync(file, `${got.join('\n')}\n`);
  return values.print || values.record ? undefined : difference(want, got);
}

const queue = [...files];
const failures = new Map();
await Promise.all(
  Array.from({ length: Number(values.jobs) }, async () => {
    for (let file; (file = queue.shift());) {
      const fault = await check(file);
      if (fault) failures.set(file, fault);
    }
  }),
);
// Steps are timed, so a few failures on a busy machine get one more try, alone.
if (failures.size <= Number(values.retries)) {
  for (const file of failures.keys()) if (!(await check(file))) failures.delete(file);
}
for (const [file, fault] of failures) console.log(`FAIL ${path.relative('.', file)}\n${fault}`);
if (!values.print && !values.record)
  console.log(`${files.length - failures.size} passed, ${failures.size} failed`);
process.exit(failures.size > 0 || files.length === 0 ? 1 : 0);
