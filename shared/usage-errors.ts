// Turns yargs's complaints into sentences that say what to type. They are built from the --help of the
// command or subcommand at fault, so the two cannot disagree.
import { didYouMean } from './nearest.ts';

export interface UsageFault {
  readonly args: readonly string[];
  /** What yargs says. */
  readonly message: string;
  readonly help: string;
}

/** The first line of the help, such as `lcdconf get <key>`. */
const usageOf = (help: string): string => (help.split('\n')[0] ?? '').replace(/^Usage: /, '');

/** The words that start a usage line, up to its first placeholder. */
const commandOf = (usage: string): string => /^\S+(?: [a-z][\w-]*)*/.exec(usage)?.[0] ?? usage;

function subcommandsIn(help: string): string[] {
  const [, list = ''] = /^Commands:\n(.*?)\n\n/ms.exec(help) ?? [];
  return (list.match(/^ {2}\S.*/gm) ?? []).map((row) => commandOf(row.trim()).replace(/.* /, ''));
}

function suggestion(unknown: readonly string[], { args, help }: UsageFault): string {
  const word = args.find((argument) => unknown.includes(argument));
  const subcommand = word === undefined ? '' : didYouMean(word, subcommandsIn(help));
  const flag = args
    .map((argument) => /^--([^=]+)/.exec(argument)?.[1] ?? '')
    .find((name) => unknown.includes(name));
  const knownFlags = help.match(/(?<=^ +(?:-\w, )?--)[\w-]+/gm) ?? [];
  return subcommand || (flag ? didYouMean(flag, knownFlags).replace('mean ', 'mean --') : '');
}

/** One line, without the program's name in front. */
export function describeUsageFault(fault: UsageFault): string {
  const message = fault.message.replace(/\s*\n\s*/g, ' ');
  const usage = usageOf(fault.help);
  const command = commandOf(usage);
  const seeHelp = `; see ${command} --help`;

  const [, given] = /^Not enough non-option arguments: got (\d+)/.exec(message) ?? [];
  if (given !== undefined) {
    const missing = usage.match(/<[^>]+>/g)?.[Number(given)]?.replace(/\.+>/, '>') ?? 'an argument';
    return `${missing} is missing; usage: ${usage}`;
  }
  const [, flag] = /^Not enough arguments following: (.+)/.exec(message) ?? [];
  if (flag !== undefined) return `${flag.length > 1 ? '--' : '-'}${flag} needs a value; usage: ${usage}`;

  const [, unknown] = /^Unknown arguments?: (.+)/.exec(message) ?? [];
  if (unknown === undefined) return message + seeHelp;
  return message + (suggestion(unknown.split(', '), fault) || seeHelp);
}
