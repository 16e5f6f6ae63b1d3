import { PLAIN_FLAGS, commandLine, numberOption, textOption } from './command-line.ts';
import type { FlagTable, GivenFlags } from './flag-table.ts';

/** Gives a daemon's table of flags to yargs, for the help and the errors. */
export function parseWithYargs(table: FlagTable, args: readonly string[]): GivenFlags {
  const { program, about, flags, example, words } = table;
  const parser = commandLine(program, args)
    .parserConfiguration({ ...PLAIN_FLAGS, 'parse-positional-numbers': false })
    .usage(`$0 [options]${words ? ` [${words.name}...]` : ''}\n\n${about}`)
    .example(`$0 ${example[0]}`, example[1]);
  if (words) parser.strict(false).strictOptions().epilogue(words.help);
  for (const [name, { letter, type, help, default: byDefault }] of Object.entries(flags)) {
    if (type === 'boolean') {
      parser.option(name, { alias: letter, type, describe: help });
    } else {
      const option = (type === 'number' ? numberOption : textOption)(letter ?? name, help, byDefault);
      parser.option(name, { ...option, coerce: (given: string | string[]) => [given].flat() });
    }
  }
  const parsed = parser.parseSync();
  const values = Object.keys(flags).flatMap((name) => {
    const given = parsed[name] as string[] | boolean | undefined;
    if (given === undefined) return [];
    return [[name, Array.isArray(given) ? given : [given ? 'yes' : 'no']] as const];
  });
  return { values: Object.fromEntries(values), words: parsed._.map(String) };
}
