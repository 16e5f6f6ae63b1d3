/** One turn of a screen on the display. */
export interface Turn {
  /** The frame on which the screen was first drawn in this turn. */
  readonly start: number;
  /** For how many frames the screen was on show in its earlier turns. No two of its turns have the same number. */
  readonly framesBefore: number;
}

/** One moment in frames. Whatever moves asks it for the time, and so it learns when to draw next. */
export class Timeline {
  /** The first frame on which the picture can differ. */
  nextChange = Infinity;

  constructor(
    readonly frame: number,
    readonly turn: Turn,
  ) {}

  /** The screen's own time, which stands still while another screen is on show. */
  get framesOnShow(): number {
    return this.turn.framesBefore + this.frame - this.turn.start;
  }

  changesAt(frame: number): void {
    this.nextChange = Math.min(this.nextChange, Math.max(frame, this.frame + 1));
  }

  /** The state now of a pattern that repeats and is not constant. */
  pattern(stateAt: (frame: number) => boolean): boolean {
    const state = stateAt(this.frame);
    let next = this.frame + 1;
    while (stateAt(next) === state) next++;
    this.changesAt(next);
    return state;
  }
}
