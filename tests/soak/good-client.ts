import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { CountingClient, timeUntilOutput } from '../support/stopwatch.ts';

const REPLY_PAUSE_MS = 5;
// Longer than a frame, so that the good client's own changes are never a stream.
const FRAME_PAUSE_MS = 140;
const GIVE_UP_MS = 5000;

/** A client that behaves, and measures what it gets. */
export class GoodClient {
  private changes = 0;

  static async connect(port: number) {
    const [asker, drawer] = [await CountingClient.connect(port), await CountingClient.connect(port)];
    await drawer.ask('screen_add good\nscreen_set good -priority alert\nwidget_add good w string\n');
    return new GoodClient(asker, drawer);
  }

  constructor(
    private readonly asker: CountingClient,
    private readonly drawer: CountingClient,
  ) {}

  get errors() {
    return [...this.asker.errors, ...this.drawer.errors];
  }

  /** Each wait for a reply and, given the `text` driver's output, for a frame, until `work` is done. */
  async measure(work: Promise<unknown>, output?: Readable) {
    let done = false;
    const [replies, frames]: [number[], number[]] = [[], []];
    const repeat = async (pauseMs: number, step: () => Promise<unknown>) => {
      while (!done) await step().then(() => sleep(pauseMs));
    };
    await Promise.all([
      work.finally(() => (done = true)),
      repeat(REPLY_PAUSE_MS, async () => replies.push(await this.asker.ask('noop\n'))),
      output && repeat(0, async () => frames.push(...(await this.timeFrame(output)))),
    ]);
    return { replies, frames };
  }

  /** Nothing if another screen was on show meanwhile, as any client may ask. */
  private async timeFrame(output: Readable) {
    const { drawer } = this;
    const { switches } = drawer;
    await sleep(FRAME_PAUSE_MS);
    if (drawer.onShow !== 'good' || drawer.switches !== switches)
      return drawer.ask('menu_goto _quit_\n').then(() => []);
    const text = `good ${++this.changes} `;
    let answered: Promise<unknown> | undefined;
    const ms = await timeUntilOutput(
      output,
      text,
      () => (answered = drawer.ask(`widget_set good w 1 1 "${text}"\n`)),
      GIVE_UP_MS,
    );
    await answered;
    return drawer.switches === switches ? [ms] : [];
  }
}
