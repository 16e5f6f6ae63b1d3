#!/usr/bin/env node
import type { Argv } from 'yargs';
import { systemClock } from '../../shared/clock.ts';
import {
  PLAIN_FLAGS,
  commandLine,
  detachValues,
  numberOption,
  textOption,
} from '../../shared/command-line.ts';
import { ConfigError, errorCode } from '../../shared/errors.ts';
import { escapeControls } from '../../shared/printable.ts';
import { type Warn, runProgram } from '../common/program.ts';
import { DEFAULT_PORT } from '../library/client.ts';
import { DISPLAYD_PORT } from '../library/displayd-writer.ts';
import { dump, follow, sendLines } from './displayd.ts';
import { inputLines } from './input.ts';
import type { Context } from './patience.ts';
import { readMessage, say } from './say.ts';
import { send } from './send.ts';

const PROGRAM = 'lcdctl';
const DEFAULT_WAIT_SECONDS = 30;
const MAX_SECONDS = 2_000_000;
const PRIORITIES = ['background', 'info', 'foreground', 'alert', 'input'] as const;

interface Flags {
  readonly _: readonly (string | number)[];
  readonly server: string | undefined;
  readonly port: string | undefined;
  readonly wait: string | undefined;
}

function seconds(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^(?:\d+\.?\d*|\.\d+)$/.test(text) && Number(text) <= MAX_SECONDS) return Number(text);
  throw new ConfigError(`${flag} must be a number of seconds from 0 to ${MAX_SECONDS}, not "${text}"`);
}

function contextOf(flags: Flags, defaultPort: number, warn: Warn): Context {
  const port = Number(flags.port ?? defaultPort);
  if (!Number.isInteger(port) || port < 1 || port > 65535) {
    throw new ConfigError(`--port must be a whole number from 1 to 65535, not "${flags.port ?? ''}"`);
  }
  return {
    host: flags.server ?? 'localhost',
    port,
    clock: systemClock,
    waitSeconds: seconds('--wait', flags.wait) ?? DEFAULT_WAIT_SECONDS,
    print: (line) =>
      new Promise((resolve) => process.stdout.write(`${escapeControls(line)}\n`, () => resolve())),
    warn,
  };
}

/** The words are not declared as positionals: yargs would parse those again, and lose "-5" or "-". */
function takingLines<T>(command: Argv<T>, usage: string): Argv<T> {
  return command.usage(`$0 ${usage}`).strict(false).strictOptions();
}

const linesAfter = (words: number, { _ }: Flags): ReturnType<typeof inputLines> =>
  inputLines(_.slice(words).map(String), process.stdin);

runProgram(PROGRAM, async (warn) => {
  process.stdout.on('error', (error: Error) => {
    // Whoever reads our output has seen enough, as `head` does.
    if (errorCode(error) === 'EPIPE') process.exit();
    warn(error.message);
    process.exit(1);
  });
  await commandLine(PROGRAM, detachValues(process.argv.slice(2), 'spwt'))
    .parserConfiguration({
      ...PLAIN_FLAGS,
      'parse-positional-numbers': false,
      'duplicate-arguments-array': false,
    })
    .usage('$0 <command> [options]\n\nPuts text on the display, and talks to LCDd, from a script.')
    .options({
      server: textOption('s', "LCDd's host name or IP address [localhost]"),
      port: numberOption('p', `The port [${DEFAULT_PORT}, or ${DISPLAYD_PORT} for displayd]`),
      wait: numberOption(
        'w',
        `Seconds to wait for the server, or for a turn on the display [${DEFAULT_WAIT_SECONDS}]`,
      ),
    })
    .command(
      'say',
      'Show a message',
      (command) =>
        takingLines(
          command,
          'say [options] [TEXT...]\n\nShows each argument, or each line of input, on a row.',
        ).options({
          priority: {
            choices: PRIORITIES,
            default: 'foreground' as const,
            requiresArg: true,
            describe: "The screen's class",
          },
          seconds: numberOption(
            't',
            'Time on show; 0 is until interrupted [5 a page, or what scrolling takes]',
          ),
        }),
      async (flags) => {
        const context = contextOf(flags, DEFAULT_PORT, warn);
        const options = { priority: flags.priority, seconds: seconds('--seconds', flags.seconds) };
        await say(context, await readMessage(linesAfter(1, flags)), options);
      },
    )
    .command(
      'send',
      'Send raw commands and print the replies',
      (command) =>
        takingLines(
          command,
          'send [options] [COMMAND...]\n\nSends each argument, or each line of input, to LCDd.',
        ).options({
          seconds: numberOption('t', 'Stay connected this long afterwards; 0 is until interrupted'),
        }),
      async (flags) => {
        const stay = seconds('--seconds', flags.seconds);
        if (!(await send(contextOf(flags, DEFAULT_PORT, warn), linesAfter(1, flags), stay)))
          process.exitCode = 1;
      },
    )
    .command('displayd', 'Use the displayd protocol', (displayd) =>
      displayd
        .usage('$0 displayd <command> [options]')
        .command(
          'send',
          'Send raw lines',
          (command) =>
            takingLines(
              command,
              'displayd send [options] [LINE...]\n\nSends each argument, or each line of input.',
            ),
          (flags) => sendLines(contextOf(flags, DISPLAYD_PORT, warn), linesAfter(2, flags)),
        )
        .command(
          'dump',
          'Print the active window',
          (command) =>
            command.options({
              follow: { alias: 'f', type: 'boolean', describe: 'Print it again when it changes' },
            }),
          (flags) => {
            const context = contextOf(flags, DISPLAYD_PORT, warn);
            return flags.follow ? follow(context, process.stdout.isTTY) : dump(context);
          },
        )
        .demandCommand(1, 'say which: displayd send or displayd dump'),
    )
    .example('$0 say "Backup done"', 'Show a message')
    .demandCommand(1, 'say what to do: say, send or displayd')
    .parseAsync();
  // Standard input may still be open.
  process.stdout.write('', () => process.exit());
});
