import type { Bytes } from '../../shared/wire/bytes.ts';
import { type MenuItem, QUIT, isItemType } from '../menu/item.ts';
import { ClientMenuTree, findForeign } from './client-menu.ts';
import type { ProtocolClient } from './client.ts';
import { type CommandTable, SUCCESS, huh } from './command.ts';
import { applyOptions, link } from './menu-options.ts';

function findOpenable(client: ProtocolClient, id: Bytes): MenuItem | undefined {
  return id === '' ? client.menu?.root : (client.menu?.own(id) ?? findForeign(client, id));
}

export const menuCommands: CommandTable = {
  menu_add_item(client, args) {
    if (client.name === undefined) return huh('You need to give your client a name first');
    if (args.length < 4) return huh('Usage: menu_add_item <menuid> <newitemid> <type> [<text>] [<option>]+');
    const [, parentId = '', id = '', type = '', label = '-'] = args;
    const menu = client.menu ?? new ClientMenuTree(client, client.name);
    const named = parentId === '' ? menu.root : menu.own(parentId);
    if (!named) return huh('Cannot find menu id');
    if (named.type !== 'menu') return huh('Only a menu can hold items');
    if (menu.own(id)) return huh(`Item id '${id}' already in use`);
    if (!isItemType(type)) return huh('Invalid menuitem type');
    const hasLabel = !label.startsWith('-');
    const item = menu.add(named, id, type, hasLabel ? menu.decode(label) : '');
    if (typeof item === 'string') return huh(item);
    applyOptions(client, menu, item, args, hasLabel ? 5 : 4);
    return SUCCESS;
  },

  menu_set_item(client, args) {
    if (args.length < 4) return huh('Usage: menu_set_item <menuid> <itemid> {<option>}+');
    const { menu } = client;
    const item = menu?.own(args[2] ?? '');
    if (!menu || !item) return huh('Cannot find item');
    applyOptions(client, menu, item, args, 3);
    return SUCCESS;
  },

  menu_del_item({ menu }, args) {
    if (args.length < 2 || args.length > 3) return huh('Usage: menu_del_item [ignored] <itemid>');
    if (!menu) return huh('Client has no menu');
    const item = menu.own(args.at(-1) ?? '');
    if (!item) return huh('Cannot find item');
    menu.remove(item);
    return SUCCESS;
  },

  menu_goto(client, args) {
    if (args.length < 2 || args.length > 3) return huh('Usage: menu_goto <menuid> [<predecessor_id>]');
    const [, id = '', prev] = args;
    const item = findOpenable(client, id);
    if (!item && id !== QUIT) return huh('Cannot find menu id');
    // The item may be another client's, whose budget then holds the id.
    if (item?.owner instanceof ClientMenuTree && prev !== undefined) {
      const refusal = link(item, 'prev', { menu: item.owner, value: prev });
      if (refusal !== undefined) client.reply(huh(refusal));
    }
    client.core.menus.open(item);
    return SUCCESS;
  },

  menu_set_main(client, args) {
    if (args.length !== 2) return huh('Usage: menu_set_main <menuid>');
    const { menus } = client.core;
    const id = args[1] ?? '';
    const item = id === '' ? (client.menu?.root ?? menus.serverMain) : client.menu?.own(id);
    if (!item && id !== menus.serverMain.id) return huh('Cannot find menu id');
    menus.setMain(item ?? menus.serverMain);
    return SUCCESS;
  },
};
