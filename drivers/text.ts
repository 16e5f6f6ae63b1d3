import {
  type ConfigOf,
  type DriverHost,
  FrameBuffer,
  type OutputDriver,
  defineSchema,
  displaySize,
  openStandardOutput,
  terminalCell,
  textCalls,
} from 'lcdproc-ts/driver';

export const api_version = '0.5';
export const stay_in_foreground = false;
export const supports_multiple = false;
// A reader that pauses is no lost device, and giving up on a write would only queue another behind it.
export const timeout_ms = Infinity;

export const schema = defineSchema({
  help: 'Prints each changed frame to standard output.',
  keys: {
    Size: { type: 'size', default: '20x4', important: true, help: 'Columns and rows of the display.' },
  },
});

export function init(host: DriverHost<ConfigOf<typeof schema>>): OutputDriver {
  const output = openStandardOutput(host.report);
  const buffer = new FrameBuffer(displaySize(host), ' ');
  const border = `+${'-'.repeat(buffer.width)}+\n`;

  return {
    ...textCalls(buffer, (text) => Array.from(text, terminalCell)),
    get_info: () => 'Text mode driver',
    flush() {
      if (buffer.takeChanges().length === 0) return undefined;
      const rows = buffer.rows().map((row) => `|${row.join('')}|\n`);
      return output.write(border + rows.join('') + border);
    },
    close: () => output.close(),
  };
}
