import type { Core } from '../core.ts';
import type { Service } from '../net/service.ts';
import type { ClientMenuTree } from './client-menu.ts';
import { ProtocolClient } from './client.ts';
import { huh } from './command.ts';
import { generalCommands } from './general-commands.ts';
import { keyCommands } from './key-commands.ts';
import { menuCommands } from './menu-commands.ts';
import { screenCommands } from './screen-commands.ts';
import { widgetCommands } from './widget-commands.ts';

const COMMANDS = new Map(
  Object.entries({
    ...generalCommands,
    ...screenCommands,
    ...widgetCommands,
    ...keyCommands,
    ...menuCommands,
  }),
);

/** The LCDproc client protocol. */
export function lcdprocService(core: Core): Service {
  const menuOwners = new Set<ClientMenuTree>();
  return {
    open: (peer) => new ProtocolClient(core, peer, COMMANDS, menuOwners),
    refusal: (reason) => `${huh(reason)}\n`,
  };
}
