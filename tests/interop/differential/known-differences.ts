// The rows of docs/owners/differences.md about the protocol, the display and the menus.
import { isDeepStrictEqual } from 'node:util';
import type { Difference, Outcome } from './play.ts';

interface KnownDifference {
  explains(difference: Difference): boolean;
  /** Both servers are still in the same state after it. */
  isHarmless?: boolean;
}

const only = (part: keyof Outcome, { debian, ours }: Difference) =>
  isDeepStrictEqual({ ...debian, [part]: [] }, { ...ours, [part]: [] });
const drawing = (step: RegExp): KnownDifference => ({
  explains: (difference) => only('frame', difference) && step.test(difference.step),
});
const isMainMenu = ({ frame }: Outcome) => frame[0]!.includes('LCDproc Menu');

/** The sequences stay clear of these, so they excuse nothing. */
const NOT_PLAYED = [
  'Limits',
  'Busy clients',
  'Split commands',
  'UTF-8',
  'Newer commands',
  'Wrong container',
  'Bye',
  'Drawing at once',
  'Order of turns',
  'Background screens',
  'WaitTime',
  'Frames',
  'Scrolling',
  'Small big digits',
  'Scroll keys',
  'Toggled blink',
  'Going to an item',
  'Loop of prev',
  'Three keys',
  'Enter on a checkbox',
  'Ring value',
  'Digit on a sign',
  'Empty number',
  'Backlight option',
  'Long values',
];

export const KNOWN_DIFFERENCES: Record<string, KnownDifference> = {
  'Item id in use': {
    isHarmless: true,
    explains: (difference) =>
      only('replies', difference) &&
      difference.debian.replies.join() === difference.ours.replies.join().replace(/id '\w+' /, 'id '),
  },
  'Wrong parent': {
    explains: ({ step, debian }) =>
      step.startsWith('menu_set_item nosuch') && debian.replies.join() === 'huh? Cannot find menu id',
  },
  'Error, then success': {
    isHarmless: true,
    explains: (difference) =>
      only('replies', difference) &&
      difference.debian.replies.join() === `${difference.ours.replies.join()},success` &&
      difference.ours.replies.join() === 'huh? Invalid coordinates',
  },
  'Unset widget': drawing(/^widget_add s \w+ \w+$/),
  'Off the display': drawing(/^widget_set s \w+ (21 2|3 5) /),
  'Screen keys': {
    explains: ({ step, debian, ours }) =>
      /^press (Left|Right)$/.test(step) && debian.events.length > 0 && ours.events.length === 0,
  },
  'Deleted item': drawing(/^menu_del_item /),
  'Empty menu': {
    explains: (difference) =>
      only('frame', difference) &&
      difference.ours.frame.slice(1).join('').trim() === '' &&
      difference.debian.frame.slice(1).join('').trim() === '>',
  },
  'Main menu': {
    explains: (difference) =>
      only('frame', difference) && [difference.debian, difference.ours].every(isMainMenu),
  },
  'Old error': {
    explains: (difference) =>
      only('frame', difference) &&
      isDeepStrictEqual(difference.debian.frame.with(3, ' '.repeat(20)), difference.ours.frame) &&
      /^(Out of range|Too short|Invalid)/.test(difference.debian.frame[3]!),
  },
  'Changed editor': {
    explains: ({ step, earlier, frameBefore }) =>
      /^(New|NUMERIC|ALPHA|IP) +$/.test(frameBefore[0] ?? '') &&
      [...earlier.slice(-5), step].some((recent) => /^menu_set_item "" (numeric|alpha|ip) /.test(recent)),
  },
  'Bar end': drawing(/^widget_set s hbar 1 1 20$/),
  'Short list': {
    explains: (difference) =>
      only('frame', difference) &&
      difference.step === 'press Up' &&
      difference.debian.frame[0]!.trim() === '' &&
      difference.debian.frame.join('').trim() === difference.ours.frame.join('').trim(),
  },
  ...Object.fromEntries(NOT_PLAYED.map((name) => [name, { explains: () => false }])),
};
