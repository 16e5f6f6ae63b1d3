import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { type SpaceAnswer, childSpaceProbe } from '../../../clients/lcdproc/sources/space-probe.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test('each path gets its own answer, and none is read as a command', async () => {
  const marker = sandbox.path('ran');
  const odd = dirname(sandbox.write(`it's a "name"\n$(touch ${marker}) %b */file`, ''));
  const answers = new Map<string, SpaceAnswer>();
  const mounts = [sandbox.path('missing'), odd, sandbox.write('hosts', '')].map((path) => ({
    path,
    device: '0:1',
  }));
  childSpaceProbe()(mounts, (path, space) => answers.set(path, space));
  await until(() => answers.size === 3);
  const { blocks, bsize } = statfsSync(odd);
  expect(answers.get(odd)).toMatchObject({ total: blocks * bsize });
  expect(answers.get(sandbox.path('hosts'))).toBe('file');
  expect(answers.get(sandbox.path('missing'))).toBeUndefined();
  expect(existsSync(marker)).toBe(false);
});

test('a mount that owes an answer is not asked again, unless another device is mounted there', async () => {
  const probe = childSpaceProbe();
  const answers: SpaceAnswer[] = [];
  for (const [index, device] of ['0:1', '0:1', '0:2'].entries())
    probe([{ path: sandbox.path(), device }], (_, space) => (answers[index] = space));
  await until(() => answers.filter(Boolean).length === 3);
  expect(answers[1]).toBe(answers[0]);
  expect(answers[2]).not.toBe(answers[0]);
});
