// Plays one sequence on Debian's LCDd and on ours, step by step.
import { isDeepStrictEqual } from 'node:util';
import { startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import type { KEYS, Step } from './sequences.ts';

/** What one server did about a step. */
export interface Outcome {
  replies: string[];
  events: string[];
  frame: string[];
}

export interface Difference {
  step: Step;
  earlier: Step[];
  /** What both showed before the step. */
  frameBefore: string[];
  debian: Outcome;
  ours: Outcome;
}

/** Debian's LCDd prints a frame at each interval, changed or not, so its frames are our measure of time. */
const FRAMES = { toAct: 3, toCatchUp: 60 };

/** The cursor of an editor blinks, as a # in the third row. */
function withoutCursor(frame: string[], other: string[]) {
  const isEditor = /^[A-Za-z]+ +$/.test(frame[0]!) && frame[1]!.trim() === '';
  return isEditor
    ? frame.with(
        2,
        frame[2]!.replace('#', (_, at) => other[2]![at]!),
      )
    : frame;
}

async function open(sandbox: Sandbox, debian: boolean) {
  const server = await startServer(sandbox, { debian, keys: true, config: '[server]\nFrameInterval=30000' });
  const client = await server.client();
  let replies: string[] = [];
  return {
    server,
    async act(step: Step) {
      client.events.length = 0;
      replies = [];
      if (step.startsWith('press ')) server.press(step.slice(6) as (typeof KEYS)[number]);
      else replies = await client.send(step);
    },
    async outcome(): Promise<Outcome> {
      replies.push(...(await client.send()));
      return { replies, events: [...client.events], frame: server.frame };
    },
  };
}

/** `harmless` lets the sequence go on. After any other, the two servers may be in different states. */
export type Verdict = 'harmless' | 'known' | undefined;

/** Gives the number of steps that were compared, and the difference that `judge` did not know, if there was one. */
export async function play(steps: Step[], judge: (difference: Difference) => Verdict) {
  const sandbox = new Sandbox();
  try {
    const [debian, ours] = await Promise.all([open(sandbox, true), open(sandbox, false)]);
    const { program } = debian.server;
    const frameCount = () => program.stdout.split('+\n+').length;
    const frames = (count: number) => {
      program.stdout = program.stdout.slice(-400);
      const start = frameCount();
      return until(() => frameCount() >= start + count);
    };
    let frameBefore: string[] = [];
    for (const [index, step] of steps.entries()) {
      await Promise.all([debian.act(step), ours.act(step)]);
      for (let waited = FRAMES.toAct; ; waited += FRAMES.toAct) {
        await frames(FRAMES.toAct);
        const [theirs, own] = await Promise.all([debian.outcome(), ours.outcome()]);
        theirs.frame = withoutCursor(theirs.frame, own.frame);
        own.frame = withoutCursor(own.frame, theirs.frame);
        const difference = { step, earlier: steps.slice(0, index), frameBefore, debian: theirs, ours: own };
        const verdict = isDeepStrictEqual(theirs, own) ? 'harmless' : judge(difference);
        if (verdict === 'known') return { compared: index + 1 };
        if (verdict === undefined && waited >= FRAMES.toCatchUp)
          return { compared: index + 1, unknown: difference };
        if (verdict === undefined) continue;
        frameBefore = own.frame;
        break;
      }
    }
    return { compared: steps.length };
  } finally {
    await sandbox.cleanUp();
  }
}
