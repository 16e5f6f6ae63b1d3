import type { Argv } from 'yargs';
import { commandLine, detachValues, lastValue } from '../../../shared/command-line.ts';
import { errorMessage, isConfigError } from '../../../shared/errors.ts';
import { escapeControls } from '../../../shared/printable.ts';
import { DEFAULT_CONFIG_FILE } from '../../config/schemas.ts';
import type { Environment, Options } from '../environment.ts';
import { Subcommands } from './subcommands.ts';
import { completer } from './completion.ts';
import { Refusal } from '../editing/edits.ts';

// yargs takes an argument as a flag of its name too, so even that can be repeated.
const text = (describe: string) => ({ type: 'string', describe, coerce: lastValue }) as const;
const needed = (describe: string) => ({ ...text(describe), demandOption: true }) as const;
const several = (describe: string) =>
  ({ type: 'string', describe, demandOption: true, array: true, default: undefined }) as const;

const BACKUP = { type: 'boolean', describe: 'Keep the old file as FILE.bak' } as const;
const WRITE_OPTIONS = {
  'dry-run': { type: 'boolean', describe: 'Print the diff and write nothing' },
  backup: BACKUP,
} as const;

function parser(
  args: readonly string[],
  environment: Environment,
  done: (status: number) => void,
): Argv<Options> {
  const run =
    <A extends Options>(action: (commands: Subcommands, argv: A) => Promise<number>) =>
    async (argv: A): Promise<void> =>
      done(await action(new Subcommands(environment, argv), argv));
  return commandLine('lcdconf', detachValues(args, 'c'))
    .usage('$0 COMMAND [-c FILE]\n\nChecks, explains and edits LCDd.conf. A key is written section.Key.')
    .option('config', {
      ...text('The config file'),
      alias: 'c',
      requiresArg: true,
      defaultDescription: DEFAULT_CONFIG_FILE,
    })
    .command(
      'check',
      'List every problem; errors exit with 1',
      (plain) => plain,
      run((commands) => commands.check()),
    )
    .command(
      'get <key>',
      'Print the value in effect',
      (command) => command.positional('key', needed('section.Key')),
      run((commands, { key }) => commands.get(key)),
    )
    .command(
      'set <assignments..>',
      'Change values: KEY=VALUE, or KEY+=VALUE to append to a list',
      (command) => command.options(WRITE_OPTIONS).positional('assignments', several('section.Key=value')),
      run((commands, { assignments }) => commands.set(assignments)),
    )
    .command(
      'unset <keys..>',
      'Remove keys, so that their defaults serve',
      (command) => command.options(WRITE_OPTIONS).positional('keys', several('section.Key')),
      run((commands, { keys }) => commands.unset(keys)),
    )
    .command(
      'describe [topic]',
      'Explain the sections, one section or one key',
      (command) => command.positional('topic', text('section or section.Key')),
      run((commands, { topic }) => commands.describe(topic)),
    )
    .command(
      'search <word>',
      'Find keys by name, help or value',
      (command) => command.positional('word', needed('What to look for, in any case')),
      run((commands, { word }) => commands.search(word)),
    )
    .command(
      'audit',
      'List what differs from the defaults, and where it is set',
      (plain) => plain,
      run((commands) => commands.audit()),
    )
    .command(
      'export',
      'Print the settings as JSON',
      (plain) => plain,
      run((commands) => commands.export()),
    )
    .command(
      'import [file]',
      'Set the keys that a JSON file names',
      (command) => command.options(WRITE_OPTIONS).positional('file', text('Without it, standard input')),
      // yargs makes an empty string of a lone dash.
      run((commands, { file }) => commands.import(file || undefined)),
    )
    .command(
      'migrate',
      'Rewrite the keys and values of older releases',
      (command) => command.options(WRITE_OPTIONS),
      run((commands) => commands.migrate()),
    )
    .command(
      'wizard',
      'Create or repair the file by answering questions',
      (command) => command.option('backup', BACKUP),
      run((commands) => commands.wizard()),
    )
    .command(
      'edit',
      'Browse, search and change the keys in the terminal',
      (command) => command.option('backup', BACKUP),
      run((commands) => commands.edit()),
    )
    .command(
      'test',
      'Show test patterns on the display, and print the keys that you press',
      (command) =>
        command.options({
          seconds: {
            type: 'number',
            requiresArg: true,
            describe: 'Show each pattern for this long, and ask no questions',
          },
          trace: { type: 'boolean', describe: 'Print the bytes that go to and from the device' },
        }),
      run((commands, argv) => commands.test(argv)),
    )
    .example('$0 wizard', 'Set up a display')
    .example('$0 set server.WaitTime=8', 'Change one key')
    .demandCommand(1, 'name a command');
}

/** Runs `lcdconf` and gives its exit status. */
export async function runLcdconf(args: readonly string[], environment: Environment): Promise<number> {
  let status = 0;
  try {
    await parser(args, environment, (result) => (status = result))
      .completion(
        'completion',
        'Print a completion script for bash or zsh',
        await completer(args, environment.sources),
      )
      .parseAsync();
    return status;
  } catch (error) {
    if (!isConfigError(error)) throw error;
    const reasons = error instanceof Refusal ? error.reasons : [errorMessage(error)];
    for (const reason of reasons) environment.warn(`lcdconf: ${escapeControls(reason)}`);
    return 1;
  }
}
