import { Mutex } from '../../../shared/mutex.ts';
import type { PageState } from '../page-state.ts';

export type LinkState = 'connecting' | 'live' | 'lost' | 'locked' | 'full' | 'refused';

const STATES_BY_STATUS: Readonly<Record<number, LinkState>> = { 401: 'locked', 403: 'refused', 503: 'full' };
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;
const ANSWER_TIME_MS = 5000;

/** The connection to the driver: frames in, keys out. */
export class Link {
  token = '';
  private attempt = new AbortController();
  private timer: number | undefined;
  private retryMs = FIRST_RETRY_MS;
  private readonly keyPosts = new Mutex();

  constructor(
    private readonly onView: (view: PageState) => void,
    private readonly onState: (state: LinkState) => void,
  ) {}

  connect(): void {
    this.disconnect();
    this.attempt = new AbortController();
    const { signal } = this.attempt;
    this.timer = setTimeout(() => this.fail('lost', signal), ANSWER_TIME_MS);
    this.follow(signal).then(
      (state) => this.fail(state, signal),
      () => this.fail('lost', signal),
    );
  }

  disconnect(): void {
    clearTimeout(this.timer);
    this.attempt.abort();
  }

  /** Keys go in order. Those still waiting when the link fails are dropped: the screen may be another by then. */
  press(key: string): void {
    const { signal } = this.attempt;
    void this.keyPosts.run(async () => {
      const timer = setTimeout(() => this.fail('lost', signal), ANSWER_TIME_MS);
      const response = await fetch('key', {
        method: 'POST',
        body: key,
        headers: this.headers(),
        signal,
      }).catch(() => undefined);
      clearTimeout(timer);
      if (!response?.ok) this.fail('lost', signal);
    });
  }

  private headers(): Record<string, string> {
    return this.token === '' ? {} : { Authorization: `Bearer ${this.token}` };
  }

  /** Passes frames on for as long as they come, and says why they stopped. */
  private async follow(signal: AbortSignal): Promise<LinkState> {
    const response = await fetch('frames', { headers: this.headers(), signal });
    if (!response.ok || !response.body) return STATES_BY_STATUS[response.status] ?? 'lost';
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unread = '';
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      const events = (unread + part.value).split('\n\n');
      unread = events.pop() ?? '';
      const newest = events.pop();
      if (newest === undefined) continue;
      clearTimeout(this.timer);
      this.retryMs = FIRST_RETRY_MS;
      this.onView(JSON.parse(newest.slice('data: '.length)) as PageState);
      this.onState('live');
    }
    return 'lost';
  }

  private fail(state: LinkState, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.disconnect();
    this.onState(state);
    if (state === 'locked') return;
    this.timer = setTimeout(() => this.connect(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS);
  }
}
