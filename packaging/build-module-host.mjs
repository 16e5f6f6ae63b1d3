// Builds the host for LCDproc's C modules at install. It never fails the install: few users need the
// host, and the server builds it at first use, or says what is missing.
import { existsSync } from 'node:fs';

// A checkout is not built yet when npm runs this, and its build ends by running it again.
const driver = new URL('../dist/drivers/c-module.js', import.meta.url);
try {
  if (existsSync(driver)) await (await import(driver.href)).installHostProgram();
} catch (error) {
  console.error(`lcdproc-ts works, but for this: ${error instanceof Error ? error.message : error}`);
}
