import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Hold } from '../input/reservations.ts';
import { MAX_KEYS, tooMany } from '../limits.ts';
import type { ProtocolClient } from './client.ts';
import { type CommandTable, SUCCESS, huh, lookUp } from './command.ts';
import { keyCost } from './memory-cost.ts';

const HOLDS: Readonly<Record<string, Hold>> = { '-shared': 'shared', '-exclusively': 'exclusive' };

function chargeKey(client: ProtocolClient, key: Bytes): string | undefined {
  if (client.keys.size + client.screenKeys >= MAX_KEYS) return tooMany('keys', MAX_KEYS);
  return client.budget.charge(keyCost(key));
}

function reserve(client: ProtocolClient, key: Bytes, hold: Hold): string | undefined {
  const { reservations } = client.core;
  if (!reservations.isFree(key, hold)) return `Could not reserve key "${key}"`;
  const refusal = client.keys.has(key) ? undefined : chargeKey(client, key);
  if (refusal !== undefined) return refusal;
  client.keys.add(reservations.reserve(key, hold, client));
  return undefined;
}

export const keyCommands: CommandTable = {
  client_add_key(client, args) {
    const first = args[1];
    if (first === undefined) return huh('Usage: client_add_key [-exclusively|-shared] {<key>}+');
    const hasOption = first.startsWith('-');
    const hold = lookUp(HOLDS, first);
    if (hasOption && !hold) client.reply(huh(`Invalid option: ${first}`));
    for (const key of args.slice(hasOption ? 2 : 1)) {
      const refusal = reserve(client, key, hold ?? 'shared');
      if (refusal !== undefined) client.reply(huh(refusal));
    }
    return SUCCESS;
  },

  client_del_key(client, args) {
    if (args.length < 2) return huh('Usage: client_del_key {<key>}+');
    for (const key of args.slice(1)) {
      if (!client.keys.delete(key)) continue;
      client.core.reservations.release(key, client);
      client.budget.refund(keyCost(key));
    }
    return SUCCESS;
  },

  key_add(client, args) {
    if (args.length < 3) return huh('Usage: key_add screen_id {<key>}+');
    const screen = client.screens.get(args[1] ?? '');
    if (!screen) return huh('Unknown screen id');
    const keys = (screen.keys ??= new Set());
    for (const key of args.slice(2)) {
      if (keys.has(key)) continue;
      const refusal = chargeKey(client, key);
      if (refusal !== undefined) return huh(refusal);
      keys.add(key);
      client.screenKeys++;
    }
    return SUCCESS;
  },

  key_del(client, args) {
    if (args.length < 3) return huh('Usage: key_del screen_id {<key>}+');
    const screen = client.screens.get(args[1] ?? '');
    if (!screen) return huh('Unknown screen id');
    for (const key of args.slice(2)) client.reply(screen.deleteKey(key) ? SUCCESS : huh('Key not requested'));
    return undefined;
  },
};
