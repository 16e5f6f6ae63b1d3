// The ways in which things scroll. Each moves one step at a time from where it is, and never by more than its
// window. So no update, late frame or change of screen can make it skip a part of its text.
import type { ScrollPosition, Scrollable } from '../screens/scroll-position.ts';
import type { Timeline } from '../screens/timeline.ts';

export interface Motion {
  /** The offset at which the end comes into view. */
  readonly end: number;
  /** The largest offset, if that lies past `end`. */
  readonly last?: number;
  /** Makes the first rest as long as the later ones. */
  readonly startsGoingBack?: boolean;
  /** For how many frames it stays at a position. */
  rest(position: ScrollPosition): number;
  step(position: ScrollPosition): void;
}

/** How fast something scrolls. Neither number need be whole. */
export interface Pace {
  readonly framesPerStep: number;
  readonly stride: number;
}

/** A positive speed is frames per step, and a negative one is cells per frame. Speed 0 has no pace. */
export function paceOf(speed: number, window: number): Pace | undefined {
  if (speed === 0) return undefined;
  return { framesPerStep: Math.max(speed, 1), stride: Math.max(1, Math.min(-speed, window)) };
}

/** To the end and back, resting a step at each end. */
export function backAndForth(pace: Pace | undefined, overhang: number): Motion | undefined {
  if (!pace || overhang <= 0) return undefined;
  return {
    end: overhang,
    startsGoingBack: pace.stride === 1,
    rest: () => pace.framesPerStep,
    step: (position) => bounce(position, pace.stride, overhang),
  };
}

/** To the end, then from the start again. */
export function startingOver(pace: Pace | undefined, overhang: number): Motion | undefined {
  if (!pace || overhang <= 0) return undefined;
  return {
    end: overhang,
    rest: () => pace.framesPerStep,
    step(position) {
      position.offset = position.offset === overhang ? 0 : Math.min(position.offset + pace.stride, overhang);
    },
  };
}

/** Round a loop of `length` cells. The text's end is in view from the offset `end` on. */
export function looping(pace: Pace | undefined, length: number, end: number): Motion | undefined {
  if (!pace) return undefined;
  return {
    end,
    last: length - 1,
    rest: () => pace.framesPerStep,
    step(position) {
      position.offset = (position.offset + pace.stride) % length;
    },
  };
}

/** Out, a rest, back, a rest. Each way takes at least a frame for each character of the title. */
export function titleSlide(titleSpeed: number, length: number, overhang: number): Motion | undefined {
  if (titleSpeed === 0 || overhang <= 0) return undefined;
  const framesPerStep = Math.max(1, 10 - titleSpeed);
  const longRest = Math.max(framesPerStep, length - overhang * framesPerStep);
  return {
    end: overhang,
    rest: ({ offset, goingBack }) => (offset === (goingBack ? 0 : overhang) ? longRest : framesPerStep),
    step: (position) => bounce(position, 1, overhang),
  };
}

function bounce(position: ScrollPosition, stride: number, overhang: number): void {
  const wanted = position.offset + (position.goingBack ? -stride : stride);
  position.offset = Math.max(0, Math.min(wanted, overhang));
  if (position.offset !== wanted) position.goingBack = !position.goingBack;
}

/** Moves `target` on if a step is due, and gives its offset. Call it once each time that the target is drawn. */
export function scrollOn(
  target: Scrollable,
  motion: Motion | undefined,
  timeline: Timeline,
  textLength = 0,
): number {
  if (!motion) return 0;
  const [now, turn] = [timeline.framesOnShow, timeline.turn.framesBefore];
  let position = target.scroll;
  if (!position || (position.turn !== turn && position.endWasShown)) {
    const goingBack = motion.startsGoingBack ?? false;
    position = target.scroll = { offset: 0, goingBack, movedAt: now, turn, endWasShown: false, textLength };
  }
  // Text that gets shorter moves along by itself. A step at the same moment could skip a character.
  if (textLength < position.textLength)
    position.movedAt = Math.max(position.movedAt, now + 1 - motion.rest(position));
  Object.assign(position, { turn, textLength });

  const last = motion.last ?? motion.end;
  const due = position.movedAt + motion.rest(position);
  if (Math.floor(position.offset) > last) {
    // The text has become shorter.
    position.offset = last;
  } else if (now >= due) {
    motion.step(position);
    position.movedAt = now - due < 1 ? due : now;
  }
  position.endWasShown ||= position.offset >= motion.end;
  timeline.changesAt(timeline.frame + Math.ceil(position.movedAt + motion.rest(position) - now));
  return Math.floor(position.offset);
}
