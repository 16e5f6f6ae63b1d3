import type { Text } from './text.ts';

/** How far something has scrolled. render/motion.ts moves it. */
export interface ScrollPosition {
  /** In cells or rows. */
  offset: number;
  goingBack: boolean;
  /** When it last moved, in the screen's own time. */
  movedAt: number;
  /** The `framesBefore` of the turn in which it was last drawn. */
  turn: number;
  endWasShown: boolean;
  /** The length of the text that was last drawn. */
  textLength: number;
}

/** A widget, a screen or a displayd line. Without a position, it scrolls from its beginning. */
export interface Scrollable {
  scroll?: ScrollPosition | undefined;
}

/**
 * Whether at least half of the cells are as they were, as when a clock ticks. Such an update keeps the position.
 * Cells that have only moved along, because a number before them grew or shrank, count as unchanged too.
 */
export function isSmallUpdate(before: Text, after: Text): boolean {
  if (before === after) return true;
  const shorter = Math.min(before.length, after.length);
  const needed = Math.max(before.length, after.length) / 2;
  const [old, now] = [cellReader(before), cellReader(after)];
  let prefix = 0;
  while (prefix < shorter && old(prefix) === now(prefix)) prefix++;
  let [inPlace, movedAlong] = [prefix, prefix];
  for (let index = prefix; index < shorter; index++) {
    if (old(index) === now(index)) inPlace++;
    if (old(before.length - shorter + index) === now(after.length - shorter + index)) movedAlong++;
  }
  return Math.max(inPlace, movedAlong) >= needed;
}

function cellReader(text: Text): (index: number) => number | undefined {
  return typeof text === 'string' ? (index) => text.charCodeAt(index) : (index) => text[index];
}
