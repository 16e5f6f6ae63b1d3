/** One moment in frames. Whatever moves asks it for the time, and so it learns when to draw next. */
export class Timeline {
  /** The first frame on which the picture can differ. */
  nextChange = Infinity;

  constructor(readonly frame: number) {}

  changesAt(frame: number): void {
    this.nextChange = Math.min(this.nextChange, Math.max(frame, this.frame + 1));
  }

  /** How many steps of `framesPerStep` have passed since the frame `since`. */
  steps(since: number, framesPerStep: number): number {
    const steps = Math.floor((this.frame - since) / framesPerStep);
    this.changesAt(since + Math.ceil((steps + 1) * framesPerStep));
    return steps;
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
