// Bundles the commands, the drivers and the exports into dist/.
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { writeBundledLicences } from './bundled-licences.mjs';
import { buildWebPage } from './build-web-page.mjs';
import { requireBuiltins } from './require-builtins-plugin.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// Root runs what is built here, so other users must not be able to change it, whatever the umask was.
process.umask(0o022);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// These are bundled unchanged. As installed they are a hundred small files, which are slow to load.
const BUNDLED = ['yargs', 'winston'];
const NOT_DRIVERS = ['kit', 'testing'];

const COMMANDS = {
  'server/main': 'server/main.ts',
  'server/lcdconf': 'server/lcdconf/main.ts',
  'clients/lcdproc': 'clients/lcdproc/main.ts',
  'clients/lcdexec': 'clients/lcdexec/main.ts',
  'clients/lcdctl': 'clients/lcdctl/main.ts',
  'clients/lcdvc': 'clients/lcdvc/main.ts',
};
const EXPORTS = {
  'lib/client': 'clients/library/index.ts',
  'lib/driver': 'drivers/kit/index.ts',
  'lib/testing': 'drivers/testing/index.ts',
};
// A driver is drivers/NAME.ts or drivers/NAME/index.ts, and the server finds it as dist/drivers/NAME.js.
const DRIVERS = readdirSync('drivers', { withFileTypes: true })
  .filter(({ name }) => !NOT_DRIVERS.includes(name))
  .map((entry) => [
    `drivers/${entry.name.replace(/\.ts$/, '')}`,
    entry.isDirectory() ? `drivers/${entry.name}/index.ts` : `drivers/${entry.name}`,
  ]);

for (const folder of ['server', 'clients', 'drivers', 'lib', 'chunks']) {
  rmSync(`dist/${folder}`, { recursive: true, force: true });
}
/** @type {import('esbuild').BuildOptions} */
const options = {
  outdir: 'dist',
  // Every file is one folder below dist/, so import.meta.url leads to the same places from each.
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).filter(
    (name) => !BUNDLED.includes(name),
  ),
  // An ES module has no require(), which the bundles use for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [requireBuiltins],
  // For the stack traces in the log. Nothing reads them before one is logged.
  sourcemap: 'linked',
  sourcesContent: false,
  metafile: true,
  logLevel: 'warning',
};
// Each command and driver is built by itself. Together they would share dozens of small chunks, each slow to load.
const groups = [
  ...[...Object.entries(COMMANDS), ...DRIVERS].map((entry) => [entry]),
  Object.entries(EXPORTS),
];
const results = await Promise.all(
  groups.map((entries) => build({ ...options, entryPoints: Object.fromEntries(entries) })),
);
writeBundledLicences(results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {})));
await buildWebPage();
