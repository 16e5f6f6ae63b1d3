import type { DriverHost, OutputDriver } from '../../shared/driver-api.ts';
import { Canvas } from '../kit/canvas.ts';
import { displaySize } from '../kit/display-size.ts';
import { KeyQueue } from '../kit/key-queue.ts';
import { CHARACTER_SETS } from './character-sets.ts';
import { KeyDecoder } from './key-decoder.ts';
import { TerminalPainter, type TerminalContents } from './painter.ts';
import type { CursesConfig } from './schema.ts';
import type { OpenTerminal } from './terminal.ts';

const CTRL_L = '\f';
const CONTROL = /\p{Cc}/u;

/** The driver, on any terminal. */
export function openTerminalDisplay(
  host: DriverHost<CursesConfig>,
  openTerminal: OpenTerminal,
): OutputDriver {
  const canvas = new Canvas(displaySize(host));
  const keys = new KeyQueue(host);
  const decoder = new KeyDecoder(host.clock, (key) => {
    if (key === CTRL_L) repaint();
    else if (!CONTROL.test(key)) keys.press(key);
  });
  const terminal = openTerminal({ input: (text) => decoder.feed(text), disturbed: repaint });
  const characters = CHARACTER_SETS[terminal.utf8 ? 'unicode' : host.config.UseACS ? 'lineDrawing' : 'ascii'];
  const painter = new TerminalPainter(host.config, canvas.size, characters, terminal);

  let lit = true;
  let cursor: TerminalContents['cursor'] = { x: 0, y: 0, type: 'off' };
  let picture: TerminalContents = { rows: canvas.rows(), lit, cursor };
  function repaint(): void {
    void terminal.write(painter.reset() + painter.paint(picture));
  }
  repaint();

  return {
    ...canvas.calls,
    ...keys.calls,
    num(x, digit) {
      const { top, rows } = characters.bigDigit(digit, canvas.size.height);
      rows.forEach((row, index) => canvas.calls.string(x, top + index, row));
    },
    cursor(x, y, type) {
      cursor = { x, y, type };
    },
    backlight(on) {
      lit = on;
    },
    get_info: () => 'Curses driver',
    flush() {
      picture = { rows: canvas.rows(), lit, cursor };
      const changes = painter.paint(picture);
      return changes === '' ? undefined : terminal.write(changes);
    },
    close() {
      decoder.stop();
      return terminal.close();
    },
  };
}
