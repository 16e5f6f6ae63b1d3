import { EventEmitter } from 'node:events';
import { type ClientFlags, ClientSettings } from '../../../clients/common/index.ts';
import { readConfig } from '../../../clients/lcdproc/config.ts';
import { readOwnScreens } from '../../../clients/lcdproc/own/index.ts';
import { PAGE_MS } from '../../../clients/lcdproc/screen-updater.ts';
import { SCREENS } from '../../../clients/lcdproc/screens/index.ts';
import { startStats } from '../../../clients/lcdproc/stats.ts';
import type { Client, Display, ScreenOptions, WidgetSpec } from '../../../clients/library/index.ts';
import { FakeClock } from '../../../drivers/testing/fake-clock.ts';
import { FixtureMachine, NAS, type Tree } from '../../support/fixture-machine.ts';
import type { Sandbox } from '../../support/sandbox.ts';

export function displayOf(size: string): Display {
  const [width, height] = size.split('x').map(Number);
  return { width: width!, height: height!, cellWidth: 5, cellHeight: 8 };
}

/** Draws widgets as text, and throws if one leaves the display or covers another. */
export function sketch({ width, height }: Display, widgets: readonly WidgetSpec[]) {
  const rows = Array.from({ length: height }, () => Array<string>(width).fill(' '));
  const put = (x: number, y: number, text: string) =>
    [...text].forEach((character, offset) => {
      if (character === ' ') return;
      if (rows[y - 1]?.[x - 1 + offset] !== ' ') {
        throw new Error(`"${text}" does not fit at ${x},${y} of ${width}x${height}`);
      }
      rows[y - 1]![x - 1 + offset] = character;
    });
  for (const widget of widgets) {
    if (widget.type === 'string') put(widget.x, widget.y, widget.text);
    else if (widget.type === 'title') put(1, 1, `## ${widget.text} ##`.padEnd(width, '#'));
    else if (widget.type === 'scroller') put(1, widget.top, `${widget.text.slice(0, width - 1)}»`);
    else if (widget.type === 'num') put(widget.x, 1, widget.digit === 10 ? ':' : `(${widget.digit})`);
    else if (widget.type === 'hbar') put(widget.x, widget.y, '='.repeat(Math.ceil(widget.pixels / 5)));
    else if (widget.type === 'vbar') {
      for (let left = widget.pixels, y = widget.y; left > 0; left -= 8, y--) {
        put(widget.x, y, ' ▁▂▃▄▅▆▇█'[Math.min(8, left)]!);
      }
    }
  }
  return rows.map((row) => row.join(''));
}

class FakeScreen extends EventEmitter {
  visible = false;
  removed = false;
  draws = 0;
  widgets: readonly WidgetSpec[] = [];

  constructor(public options: ScreenOptions) {
    super();
  }

  set = (changes: ScreenOptions) => (this.options = { ...this.options, ...changes });
  draw = (widgets: WidgetSpec[]) => ((this.widgets = widgets), this.draws++);
  remove = () => (this.removed = true);
  readonly keys = new Set<string>();
  addKey = (key: string) => this.keys.add(key);
  removeKey = (key: string) => this.keys.delete(key);
}

export interface RigOptions {
  size?: string;
  /** Changes to the NAS. */
  tree?: Tree;
  config?: string | Buffer;
  overrides?: ClientFlags['overrides'];
}

/** The stats client on a fixture machine and a fake clock, with the test in the place of the server. */
export class Rig {
  readonly clock = new FakeClock();
  readonly machine: FixtureMachine;
  readonly screens: FakeScreen[] = [];
  readonly checkboxes = new Map<string, EventEmitter & { value: string }>();
  readonly backlight: string[] = [];
  readonly log: string[] = [];
  readonly warnings: string[];
  readonly stop: () => void;
  readonly client = Object.assign(new EventEmitter(), {
    display: displayOf('20x4'),
    addScreen: (options: ScreenOptions) => this.screens[this.screens.push(new FakeScreen(options)) - 1],
    setBacklight: (state: string) => this.backlight.push(state),
    menu: {
      add: (_: string, { text, value }: { text: string; value: string }) =>
        this.checkboxes
          .set(text, Object.assign(new EventEmitter(), { value, remove: () => this.checkboxes.delete(text) }))
          .get(text),
    },
  });

  /** Only the screens in `names` are active. */
  constructor(
    sandbox: Sandbox,
    names: string[],
    { size = '20x4', tree, config = '', overrides = [] }: RigOptions = {},
  ) {
    const start = Date.parse('2026-03-07T09:05:40Z');
    this.machine = new FixtureMachine(sandbox, { ...NAS, ...tree }, () => new Date(start + this.clock.now()));
    this.client.display = displayOf(size);
    const choices = [...SCREENS.map(({ name }) => `!${name}`), ...names];
    const flags = { file: sandbox.write('lcdproc.conf', config), overrides, words: choices };
    const file = new ClientSettings('lcdproc', flags.file, overrides);
    const read = readConfig(flags, file, readOwnScreens(file));
    this.warnings = read.warnings.map(({ line, message }) => `${line}: ${message}`);
    this.stop = startStats(this.client as unknown as Client, {
      config: read,
      machine: this.machine,
      clock: this.clock,
      locale: undefined,
      report: (level, message) => this.log.push(`${level}: ${message}`),
    });
    sandbox.defer(this.stop);
  }

  /** Those of the screen on show. */
  get rows() {
    return sketch(this.client.display, this.screens.find(({ visible }) => visible)!.widgets);
  }

  /** The rows without their blank ends, and with each run of blanks as one. */
  get words() {
    return this.rows.map((row) => row.trim().replace(/ +/g, ' ')).filter(Boolean);
  }

  async show(index = 0) {
    this.hide();
    this.screens[index]!.visible = true;
    this.screens[index]!.emit('show');
    await this.pass(0);
    return this;
  }

  hide() {
    for (const screen of this.screens.filter(({ visible }) => visible)) {
      screen.visible = false;
      screen.emit('hide');
    }
  }

  /** As when the server comes back with another display. */
  resize(size: string) {
    this.client.display = displayOf(size);
    this.client.emit('connect');
  }

  pass(ms: number) {
    return this.clock.advanceAsync(ms);
  }

  /** Changes files, and goes on to just after the next reading. */
  async after(seconds: number, tree: Tree) {
    this.machine.change(tree);
    await this.pass(seconds * 1000 + 5 - (this.clock.now() % 1000));
    return this.words;
  }

  async nextPage() {
    await this.pass(PAGE_MS);
    return this.words;
  }
}
