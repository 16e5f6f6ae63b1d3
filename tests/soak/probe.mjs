// Loaded into the server under the soak. It reports the timers on SIGUSR2, and moves the wall clock about.
import { writeSync } from 'node:fs';

const JUMPS_MS = [86_400_000, -3_600_000, 1e12, -1e12, 0];
let jumps = 0;

const RealDate = Date;
const now = () => RealDate.now() + JUMPS_MS[jumps % JUMPS_MS.length];
globalThis.Date = class extends RealDate {
  static now = now;

  constructor(...args) {
    super(...(args.length > 0 ? args : [now()]));
  }
};

process.on('SIGWINCH', () => jumps++);
process.on('SIGUSR2', () => {
  const timers = process
    .getActiveResourcesInfo()
    .filter((kind) => kind === 'Timeout' || kind === 'Immediate');
  writeSync(3, `${timers.length}\n`);
});
