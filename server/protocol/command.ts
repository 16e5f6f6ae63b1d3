import type { Bytes } from '../../shared/wire/bytes.ts';
import { oneLine } from '../../shared/wire/quote.ts';
import type { ProtocolClient } from './client.ts';

export const SUCCESS = 'success';

/** A command's name, then its arguments. */
export type Args = readonly Bytes[];

/** Gives its last reply, if it has one. It sends earlier ones itself. */
export type CommandHandler = (client: ProtocolClient, args: Args) => Bytes | undefined;
export type CommandTable = Readonly<Record<string, CommandHandler>>;

export function huh(reason: string): Bytes {
  return `huh? ${oneLine(reason)}`;
}

/** Success, unless there is a reason to refuse. */
export function outcome(refusal: string | undefined): Bytes {
  return refusal === undefined ? SUCCESS : huh(refusal);
}

export function withoutDash(option: Bytes): Bytes {
  return option.startsWith('-') ? option.slice(1) : option;
}

/** Looks up a client's word, which may well be `constructor`. */
export function lookUp<Value>(table: Readonly<Record<string, Value>>, word: Bytes): Value | undefined {
  return Object.hasOwn(table, word) ? table[word] : undefined;
}
