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

/** The port in effect, drop-ins included. If the file is unusable, the server says why. */
const configuredPort = () =>
  promisify(execFile)(process.execPath, ['dist/server/lcdconf.js', 'get', '-c', file, 'server.Port']).then(
    ({ stdout }) => stdout.trim(),
    () => undefined,
  );

const display = process.stdout.isTTY && process.stdin.isTTY ? 'curses' : 'text';
const port = flags.port ?? (await configuredPort());

// At report level 3 the web driver prints the page's address.
const server = spawn(
  process.execPath,
  ['dist/server/main.js', '-f', '-c', file, '-r', '3', '-d', display, '-d', 'web', ...extra],
  { stdio: 'inherit' },
);
// The client may have to wait for the server. Only at level 1 does it keep that to itself.
const clientFlags = ['-f', '-r', '1', '-c', 'packaging/lcdproc.conf', '-p', String(port)];
const client =
  port === undefined
    ? undefined
    : spawn(process.execPath, ['dist/clients/lcdproc.js', ...clientFlags], {
        stdio: ['ignore', 'ignore', 'inherit'],
      });

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill('SIGTERM'));
const [status] = await once(server, 'exit');
client?.kill('SIGTERM');
process.exitCode = status ?? 1;
