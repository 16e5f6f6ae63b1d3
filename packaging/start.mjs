// npm start: the server on the shipped LCDd.conf, with the page and the stats client.
// Arguments go to the server, as in `npm start -- -p 13700`.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const extra = process.argv.slice(2);
const { values: flags } = parseArgs({
  args: extra,
  strict: false,
  options: { config: { type: 'string', short: 'c' }, port: { type: 'string', short: 'p' } },
});
const file = String(flags.config ?? 'LCDd.conf');

/**
 * The value in effect, drop-ins included. If the file is unusable, the server says why.
 * @param {string} key
 */
const setting = (key) =>
  promisify(execFile)(process.execPath, ['dist/server/lcdconf.js', 'get', '-c', file, key]).then(
    ({ stdout }) => stdout.trim(),
    () => '',
  );
const [port, webPort] = await Promise.all([flags.port ?? setting('server.Port'), setting('web.Port')]);

const onTerminal = process.stdout.isTTY && process.stdin.isTTY;
if (webPort) console.error(`The display is also at http://127.0.0.1:${webPort}/`);
console.error(`${onTerminal ? 'Escape opens the menu, and ' : ''}Ctrl-C ends it.`);

const server = spawn(
  process.execPath,
  ['dist/server/main.js', '-f', '-c', file, '-d', onTerminal ? 'curses' : 'text', '-d', 'web', ...extra],
  { stdio: 'inherit' },
);
const client = spawn(
  process.execPath,
  ['dist/clients/lcdproc.js', '-f', '-c', 'packaging/lcdproc.conf', '-p', String(port)],
  { stdio: ['ignore', 'ignore', 'inherit'] },
);

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill('SIGTERM'));
const [status] = await once(server, 'exit');
client.kill('SIGTERM');
process.exitCode = status ?? 1;
