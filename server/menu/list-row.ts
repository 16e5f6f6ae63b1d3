import { modulo } from '../../shared/numbers.ts';
import { type Text, sliceText, toText } from '../screens/text.ts';
import { type Widget, iconWidget, stringWidget } from '../screens/widget.ts';
import { type Item, type MenuItem, masked, ringChoices } from './item.ts';

const CHECKBOX_ICONS = { off: 'CHECKBOX_OFF', on: 'CHECKBOX_ON', gray: 'CHECKBOX_GRAY' } as const;
const GAP = '  ';
const DOTS = '..';

type ValuedItem = Item<'ring' | 'slider' | 'numeric' | 'alpha' | 'ip'>;

const start = (text: Text, cells: number): string => sliceText(text, 0, Math.max(0, cells));

function valueOf(item: ValuedItem): string {
  if (item.type === 'alpha') return masked(item, item.value);
  if (item.type !== 'ring') return String(item.value);
  const choices = ringChoices(item);
  return choices[modulo(item.value, choices.length)] ?? '';
}

function labelAndValue(item: ValuedItem, room: number): string {
  const [label, value] = [toText(item.text), toText(valueOf(item))];
  const blanks = room - label.length - value.length;
  if (blanks >= GAP.length) return item.text + ' '.repeat(blanks) + start(value, room);
  const valueRoom = room - label.length - GAP.length - DOTS.length;
  if (valueRoom < 0) return start(label, room);
  if (item.type === 'ring') return ` ${start(value, room - 1)}`;
  if (item.type === 'ip')
    return item.text + GAP + DOTS + sliceText(value, value.length - valueRoom, value.length);
  return item.text + GAP + start(value, valueRoom) + DOTS;
}

/** One item of a list, between the column of the selector and that of the arrows. */
export function rowWidgets(item: MenuItem, y: number, width: number): Widget[] {
  const room = width - 2;
  switch (item.type) {
    case 'menu':
      return [stringWidget(2, y, `${item.text} >`)];
    case 'action':
      return [stringWidget(2, y, item.text)];
    case 'checkbox':
      return [
        stringWidget(2, y, start(toText(item.text), room)),
        iconWidget(width - 1, y, CHECKBOX_ICONS[item.value]),
      ];
    default:
      return [stringWidget(2, y, labelAndValue(item, room))];
  }
}
