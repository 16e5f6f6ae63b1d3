// How far each moving thing has slid. A positive speed is frames per step, a negative one cells per frame.
import type { Timeline } from '../screens/timeline.ts';

export interface Motion {
  readonly timeline: Timeline;
  /** The frame on which it began. */
  readonly since: number;
}

const stepsAt = ({ timeline, since }: Motion, speed: number): number =>
  timeline.steps(since, Math.max(speed, 1));
const strideAt = (speed: number): number => Math.max(-speed, 1);

/** To the end and back, resting a step at each end. */
export function backAndForth(motion: Motion, speed: number, overhang: number): number {
  if (speed === 0 || overhang <= 0) return 0;
  const stride = strideAt(speed);
  const way = Math.ceil((overhang + 1) / stride);
  // The first rest too is two steps long.
  const step = Math.max(0, stepsAt(motion, speed) - (stride === 1 ? 1 : 0)) % (2 * way);
  return step < way ? step * stride : overhang - (step - way) * stride;
}

/** To the end, then from the start again. */
export function startingOver(motion: Motion, speed: number, overhang: number): number {
  if (speed === 0 || overhang <= 0) return 0;
  const stride = strideAt(speed);
  return Math.min((stepsAt(motion, speed) % (Math.ceil(overhang / stride) + 1)) * stride, overhang);
}

/** Round a loop of `length` cells. */
export function looping(motion: Motion, speed: number, length: number): number {
  if (speed === 0) return 0;
  return ((stepsAt(motion, speed) % length) * (strideAt(speed) % length)) % length;
}

/** Out, a rest, back, a rest. Each way takes at least a frame for each character of the title. */
export function titleSlide(
  { timeline, since }: Motion,
  titleSpeed: number,
  length: number,
  overhang: number,
): number {
  if (titleSpeed === 0 || overhang <= 0) return 0;
  const framesPerStep = Math.max(1, 10 - titleSpeed);
  const way = Math.max(length, (overhang + 1) * framesPerStep);
  const ways = timeline.steps(since, way);
  const wayStart = since + ways * way;
  const arrived = timeline.frame - wayStart >= overhang * framesPerStep;
  const slid = arrived ? overhang : timeline.steps(wayStart, framesPerStep);
  return ways % 2 === 0 ? slid : overhang - slid;
}
