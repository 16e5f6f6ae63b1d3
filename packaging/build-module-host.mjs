// Compiles the host for LCDproc's C modules. Run it after the build.
//   node build-module-host.mjs                 for this machine, into the package's build folder
//   node build-module-host.mjs COMPILER FILE   for a release, where FILE is dist/native/module-host-ARCH
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

const [compiler, file] = process.argv.slice(2);
try {
  const { compileHost, keepHostProgram } = await import(
    new URL('../dist/drivers/c-module.js', import.meta.url).href
  );
  if (compiler && file) {
    mkdirSync(dirname(file), { recursive: true, mode: 0o755 });
    await compileHost(file, [compiler]);
  } else {
    const kept = await keepHostProgram((/** @type {string} */ _level, /** @type {string} */ message) => {
      throw new Error(message);
    });
    if (!kept) throw new Error("cannot write to the package's build folder; run this as its owner");
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
