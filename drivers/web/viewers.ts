import type { Writable } from 'node:stream';
import type { PageState } from './page-state.ts';

export const MAX_VIEWERS = 16;

interface Viewer {
  readonly stream: Writable;
  sent?: string;
  busy: boolean;
}

/** The open pages. Each has at most one frame under way, and gets the newest when it has taken that. */
export class Viewers {
  private readonly viewers = new Set<Viewer>();
  private event: string | undefined;

  constructor(private view: () => PageState) {}

  get full(): boolean {
    return this.viewers.size >= MAX_VIEWERS;
  }

  add(stream: Writable): void {
    const viewer: Viewer = { stream, busy: false };
    this.viewers.add(viewer);
    stream.on('close', () => this.viewers.delete(viewer));
    this.update(viewer);
  }

  show(view: () => PageState): void {
    this.view = view;
    this.event = undefined;
    for (const viewer of this.viewers) this.update(viewer);
  }

  /** Sends the last frame and ends each stream. A browser throws away what it has not read of one that is cut off. */
  end(): void {
    for (const viewer of this.viewers) {
      this.send(viewer);
      viewer.stream.end();
    }
    this.viewers.clear();
  }

  private update(viewer: Viewer): void {
    if (!viewer.busy && this.viewers.has(viewer)) this.send(viewer);
  }

  private send(viewer: Viewer): void {
    this.event ??= `data: ${JSON.stringify(this.view())}\n\n`;
    if (viewer.sent === this.event) return;
    viewer.sent = this.event;
    viewer.busy = true;
    viewer.stream.write(this.event, (error) => {
      viewer.busy = false;
      if (!error) this.update(viewer);
    });
  }
}
