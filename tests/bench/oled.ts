// One character changes on a 128x64 OLED. Both libraries write to a bus that takes no time.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { init, schema } from '../../drivers/oled/index.ts';
import { FakeClock, FakeI2cBus, createTestHost } from '../../drivers/testing/index.ts';
import { ROOT } from '../support/sandbox.ts';

const FRAMES = 3000;

export async function measureOled() {
  const args = [join(ROOT, 'tests/support/draw-with-luma.py'), 'ssd1306', '128', '64', `${FRAMES}`];
  const luma = JSON.parse(execFileSync('/usr/bin/python3', args, { encoding: 'utf8' }));

  const bus = new FakeI2cBus();
  let [sent, bytes] = [0, 0];
  bus.chips.set(0x3c, (transfer) => void (sent += transfer.length));
  const driver = await init(bus.attach(createTestHost(schema, { clock: new FakeClock() })));
  const start = process.cpuUsage();
  for (let frame = 0; frame < FRAMES; frame++) {
    sent = 0;
    driver.clear();
    driver.string(1, 2, `Time 12:00:0${frame % 10}`);
    await driver.flush();
    if (frame > 0) bytes = Math.max(bytes, sent);
  }
  const { user, system } = process.cpuUsage(start);
  return { luma, ours: { bytes, ms: (user + system) / 1000 / FRAMES } };
}
