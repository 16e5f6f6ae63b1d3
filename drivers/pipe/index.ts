import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';
import { API_VERSION, type DriverHost, type OutputDriver } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import { FrameBuffer } from '../kit/frame-buffer.ts';
import { KeyQueue } from '../kit/key-queue.ts';
import { isBlank, toLatin1 } from '../../shared/look-alike.ts';
import { textCalls } from '../kit/text-calls.ts';
import { Child, isRoot } from './child.ts';
import { COMMAND_LINE, splitWords } from './words.ts';

export const api_version = API_VERSION;
export const stay_in_foreground = false;
export const supports_multiple = true;

export const schema = defineSchema({
  help: 'Hands each changed row to a program of yours, and takes each line that it prints as a key.',
  keys: {
    Command: {
      type: 'string',
      kind: 'command',
      pattern: COMMAND_LINE,
      expected: 'a program and its arguments, with every quote closed',
      required: true,
      important: true,
      help: "The program and its arguments. It runs as the server's User, with no shell; quotes hold a word together.",
    },
    Size: { type: 'size', default: '20x4', important: true, help: 'Columns and rows of the display.' },
    Encoding: {
      type: 'choice',
      values: ['utf8', 'latin1'],
      aliases: { 'utf-8': 'utf8', 'iso-8859-1': 'latin1' },
      default: 'utf8',
      help: "The encoding of the rows. latin1 is one byte a cell, as displayd's own driver needs.",
    },
  },
});

/** Neither lets through anything that could end a line. */
const CELLS = {
  utf8: (text: string): Iterable<string> => Array.from(text, (cell) => (isBlank(cell) ? ' ' : cell)),
  latin1: toLatin1,
};

export async function init(host: DriverHost<ConfigOf<typeof schema>>): Promise<OutputDriver> {
  const { Command, Size, Encoding } = host.config;
  const words = splitWords(Command ?? '');
  if (!words[0]) throw new ConfigError(`[${host.name}] needs a Command, the program that draws the rows`);
  const keys = new KeyQueue(host);
  const buffer = new FrameBuffer(Size, ' ');

  let child: Promise<Child> | undefined;
  const started = (): Promise<Child> =>
    (child ??= Child.start(host, words, (line) => {
      if (line.trim() !== '') keys.press(line.trim());
    }));
  // Node can give a child a user but not that user's groups. By the first frame, the server has both to pass on.
  if (!isRoot()) await started();

  return {
    ...keys.calls,
    ...textCalls(buffer, CELLS[Encoding]),
    get_info: () => `Pipe to ${words[0] ?? ''}`,
    flush() {
      const lines = buffer.takeChanges(buffer.width).map(({ y }) => `${y - 1} ${buffer.row(y).join('')}\n`);
      if (lines.length === 0) return undefined;
      return started().then((running) => running.write(Buffer.from(lines.join(''), Encoding)));
    },
    async close() {
      const running = await child?.catch(() => undefined);
      await running?.stop();
    },
  };
}
