import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { init, schema } from '../../drivers/joy.ts';
import { createTestHost } from '../../drivers/testing/index.ts';
import { joystickEvent } from '../support/input-events.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const MAP = 'Map_Button1=Enter\nMap_Button12=End\nMap_Axis1neg=Left\nMap_Axis1pos=Right\nmap_axis2NEG=Up';
const button = (number: number, ...values: number[]) =>
  values.map((value) => joystickEvent(1, number, value));
const axis = (number: number, ...values: number[]) => values.map((value) => joystickEvent(2, number, value));

async function start(map: string) {
  const fifo = sandbox.path('js');
  execFileSync('mkfifo', [fifo]);
  const host = createTestHost(schema, { config: `Device=${fifo}\n${map}` });
  const driver = await init(host);
  sandbox.defer(() => driver.close());
  return { fifo, host, driver };
}

test.each([
  ['a button fires when pressed', button(0, 1, 0, 1), ['Enter', 'Enter']],
  ['what has no key does nothing', [...button(1, 1), ...axis(1, 32767), ...axis(2, -32767)], []],
  ['an axis fires on passing 20000', axis(0, 20000, 0, -20000, 0, 20001), ['Right']],
  ['a held axis fires once', axis(0, 21000, 32767, 19900, 20100), ['Right']],
  ['an axis fires again after coming back', axis(0, -32767, 0, -32767), ['Left', 'Left']],
  ['an axis may jump from end to end', axis(0, -32767, 32767, -32767), ['Left', 'Right', 'Left']],
  ['axes are apart', [...axis(0, -32767), ...axis(1, -32767), ...axis(0, -32000)], ['Left', 'Up']],
  [
    'the initial state fires nothing',
    [joystickEvent(0x81, 0, 1), joystickEvent(0x82, 0, -32767), ...axis(0, -32000)],
    [],
  ],
])('%s', async (_, events, expected) => {
  const { fifo, driver } = await start(MAP);
  appendFileSync(fifo, Buffer.concat([...events, ...button(11, 1)]));
  const keys: string[] = [];
  await until(() => {
    for (let key; (key = driver.get_key!());) keys.push(key);
    return keys.includes('End');
  });
  expect(keys).toEqual([...expected, 'End']);
});

test('a section with no keys gets a warning', async () => {
  expect((await start('')).host.reports).toEqual([expect.stringContaining('Map_Button1=Enter')]);
});
