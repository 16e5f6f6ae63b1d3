import { setTimeout as sleep } from 'node:timers/promises';
import { ADAPTER_BOOT_MS } from '../../drivers/kit/index.ts';
import { Sandbox } from '../support/sandbox.ts';
import { type SerialDriver, startSerialDisplay } from '../support/serial-displays.ts';
import { until } from '../support/wait.ts';

export interface WireBytesRow {
  measure: string;
  ours: number;
  lcdd: number;
}

const DRIVERS = { hd44780: 'hd44780 lcdserializer', MtxOrb: 'MtxOrb' } as const;
const ROWS = [1, 2, 3, 4];
const STILL_MS = 2000;
/** LCDd sends a frame every 125 ms, in one burst. */
const BETWEEN_BURSTS_MS = 40;

async function measure(driver: SerialDriver, debian: boolean) {
  const sandbox = new Sandbox();
  try {
    const { pty, lcd, client } = await startSerialDisplay(sandbox, driver, { debian });
    const emulate = pty.onData!;
    let burst = 0;
    let lastByteAt = 0;
    pty.onData = (bytes) => {
      burst = (performance.now() - lastByteAt > BETWEEN_BURSTS_MS ? 0 : burst) + bytes.length;
      lastByteAt = performance.now();
      emulate(bytes);
    };
    const quiet = () => until(() => performance.now() - lastByteAt > BETWEEN_BURSTS_MS);

    /** The bytes of the frame that brings `rows` onto the display. */
    const change = async (rows: string[]) => {
      await quiet();
      await client.send(...rows.map((text, index) => `widget_set s r${index + 1} 1 ${index + 1} ${text}`));
      await until(() => lcd.rows.join() === rows.join());
      await quiet();
      return burst;
    };
    const median = async (pictures: string[][]) => {
      const counts = [];
      for (const rows of pictures) counts.push(await change(rows));
      return counts.sort((a, b) => a - b)[counts.length >> 1]!;
    };
    const filled = (letter: string) => ROWS.map(() => letter.repeat(20));

    await client.send('screen_add s', ...ROWS.map((row) => `widget_add s r${row} string`));
    await change(filled('z'));
    const full = await median([...'abcde'].map(filled));
    const cell = await median(
      [...'12345'].map((digit) => filled('e').with(1, `eeeeeeeee${digit}eeeeeeeeee`)),
    );
    // Our drivers send everything once more, soon after the start.
    await sleep(ADAPTER_BOOT_MS);
    const before = pty.written.length;
    await sleep(STILL_MS);
    const still = Math.round(((pty.written.length - before) * 1000) / STILL_MS);
    return {
      'still picture, bytes a second': still,
      'one cell changes, bytes': cell,
      'every cell changes, bytes': full,
    };
  } finally {
    await sandbox.cleanUp();
  }
}

/**
 * What our server and Debian's LCDd send to a 20x4 display of text on a pseudo-terminal, with the heartbeat off.
 * A change is the median of five, and counts the whole frame that carries it.
 */
export async function measureWireBytes(): Promise<WireBytesRow[]> {
  const rows: WireBytesRow[] = [];
  for (const [driver, title] of Object.entries(DRIVERS) as [SerialDriver, string][]) {
    const ours = await measure(driver, false);
    const lcdd = await measure(driver, true);
    for (const name of Object.keys(ours) as (keyof typeof ours)[]) {
      rows.push({ measure: `${title}: ${name}`, ours: ours[name], lcdd: lcdd[name] });
    }
  }
  return rows;
}
