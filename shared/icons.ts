/** Every icon, with the ASCII that stands in for it. The playback icons may take two cells. */
export const ICON_STAND_INS = {
  BLOCK_FILLED: '#',
  HEART_OPEN: '-',
  HEART_FILLED: '#',
  ARROW_UP: '^',
  ARROW_DOWN: 'v',
  ARROW_LEFT: '<',
  ARROW_RIGHT: '>',
  CHECKBOX_OFF: 'N',
  CHECKBOX_ON: 'Y',
  CHECKBOX_GRAY: 'o',
  SELECTOR_AT_LEFT: '>',
  SELECTOR_AT_RIGHT: '<',
  ELLIPSIS: '_',
  STOP: '[]',
  PAUSE: '||',
  PLAY: '>',
  PLAYR: '<',
  FF: '>>',
  FR: '<<',
  NEXT: '>|',
  PREV: '|<',
  REC: '()',
} as const;

export type IconName = keyof typeof ICON_STAND_INS;

export function isIconName(name: string): name is IconName {
  return Object.hasOwn(ICON_STAND_INS, name);
}
