// Loads every driver, export and library of the lcdproc-ts in the current folder, and calls into C. Run it with
// --eval, so that names are resolved from that folder.
// Much of it is loaded only when it is used, so a server that starts does not show that nothing is missing.
import { readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';

const folder = process.cwd();
const bundles = readdirSync(join(folder, 'dist'), { recursive: true }).filter((file) => file.endsWith('.js'));
const libraries = new Set();
for (const bundle of bundles) {
  const file = join(folder, 'dist', bundle);
  const imports = /(?:^(?:import|export|\}).* from |^import |\bimport\()"([^"]+)"/gm;
  for (const [, name] of readFileSync(file, 'utf8').matchAll(imports)) {
    if (name.startsWith('.')) readFileSync(join(dirname(file), name));
    else if (!isBuiltin(name)) libraries.add(name);
  }
  if (/^(drivers|lib)\//.test(bundle)) await import(file);
}
for (const name of libraries) await import(name);
const getpid = (await import('koffi')).load('libc.so.6').func('int getpid()');
console.log(
  JSON.stringify({ arch: process.arch, callsC: getpid() === process.pid, libraries: [...libraries] }),
);
