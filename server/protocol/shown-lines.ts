// Protocol lines as the log may show them. The value of a text item (`alpha`) is hidden whether or not it has a
// `password_char` yet, because a client may set that in a later command.
import type { Bytes } from '../../shared/wire/bytes.ts';
import { tokenize } from '../../shared/wire/tokenize.ts';
import { isItemType } from '../menu/item.ts';
import type { ClientMenuTree } from './client-menu.ts';

const HIDDEN = '(hidden)';
const VALUE_OPTION = /-value/i;

/** Whether the command sets a value that may be a password. A command that we cannot read may, too. */
export function mayHoldPassword(command: Bytes, menu: ClientMenuTree | undefined): boolean {
  if (!VALUE_OPTION.test(command)) return false;
  const [name, , id = '', type = ''] = tokenize(command) ?? [];
  if (name === 'widget_set') return false;
  if (name === 'menu_add_item') return type === 'alpha' || !isItemType(type);
  return name !== 'menu_set_item' || (menu?.own(id)?.type ?? 'alpha') === 'alpha';
}

/** All that follows is hidden too, since a password that lacks its quotes is several words. */
export function withoutValue(command: Bytes): Bytes {
  return command.replace(/(-value).*/is, `$1 ${HIDDEN}`);
}

/** An error may quote a word of its command. */
export function withoutQuotes(reply: Bytes): Bytes {
  return reply.replace(/["'].*|(?<=->).*/s, ` ${HIDDEN}`).replace(/ +/g, ' ');
}

export function withoutEventValue(event: string, id: Bytes): Bytes {
  return `menuevent ${event} ${id} ${HIDDEN}`;
}
