import type { Cancel } from '../../../shared/clock.ts';
import type { Screen } from '../../library/index.ts';
import type { PageLayout, ScreenContext, StatsScreen } from '../screens/kind.ts';
import type { ScreenCondition } from './condition.ts';
import { type TemplateInputs, drawPages } from './draw.ts';
import { type Template, namesIn } from './template.ts';
import type { ValueStore } from './values/store.ts';

export interface OwnScreenConfig {
  readonly name: string;
  readonly active: boolean;
  readonly title: Template | undefined;
  readonly lines: readonly Template[];
  readonly showIf: readonly ScreenCondition[];
  readonly alertIf: readonly ScreenCondition[];
}

/** The protocol has no way to ask for any key, so these are the names that drivers give by default. */
const DISMISS_KEYS = ['Enter', 'Escape', 'Up', 'Down', 'Left', 'Right', 'Menu'];

/** The screen of a `[Screen.NAME]` section. */
export class OwnScreen implements StatsScreen {
  readonly title: string;
  private screen: Screen | undefined;
  private isAlert = false;
  /** Those that held at a key press, and have not been false since. */
  private readonly dismissed = new Set<ScreenCondition>();
  private cancelAlways: Cancel | undefined;
  private cancelWhileShown: Cancel | undefined;

  constructor(
    private readonly config: OwnScreenConfig,
    private readonly store: ValueStore,
    private readonly context: ScreenContext,
  ) {
    this.title = config.name;
  }

  attach(screen: Screen, repaint: () => void): void {
    const { store, config } = this;
    this.screen = screen;
    const parts = [...(config.title ?? []), ...config.lines.flat()];
    const graphs = parts.filter(({ kind }) => kind === 'graph');
    const conditions = [...config.showIf, ...config.alertIf];
    this.cancelAlways = store.watch([...namesIn(graphs), ...conditions.map(({ name }) => name)], () => {
      this.setPriority();
    });
    screen.on('show', () => (this.cancelWhileShown = store.watch(namesIn(parts), repaint)));
    screen.on('hide', () => this.cancelWhileShown?.());
    screen.on('key', () => this.dismiss());
    this.setPriority();
  }

  read(): PageLayout {
    const { time, machine } = this.context;
    const inputs: TemplateInputs = {
      value: (name) => this.store.get(name),
      time: (pattern) => time.format(pattern, machine.date()),
    };
    return (display) => drawPages(display, this.config, inputs);
  }

  close(): void {
    this.cancelAlways?.();
    this.cancelWhileShown?.();
    if (this.isAlert) this.context.holdBacklight(this, false);
  }

  /** Undefined while the value is not known. */
  private test(condition: ScreenCondition): boolean | undefined {
    const { value } = this.store.get(condition.name);
    return value === undefined ? undefined : condition.holds(value);
  }

  private dismiss(): void {
    if (!this.isAlert) return;
    for (const condition of this.config.alertIf) if (this.test(condition)) this.dismissed.add(condition);
    this.setPriority();
  }

  private setPriority(): void {
    const { screen, config, dismissed } = this;
    for (const condition of dismissed) if (this.test(condition) === false) dismissed.delete(condition);
    const isAlert = config.alertIf.some((condition) => this.test(condition) && !dismissed.has(condition));
    const isShown = config.showIf.length === 0 || config.showIf.some((condition) => this.test(condition));
    const priority = isAlert ? 'alert' : isShown ? 'info' : 'hidden';
    void screen?.set({ priority, backlight: isAlert ? 'on' : 'open' });
    if (isAlert === this.isAlert) return;
    this.isAlert = isAlert;
    this.context.holdBacklight(this, isAlert);
    for (const key of DISMISS_KEYS) void (isAlert ? screen?.addKey(key) : screen?.removeKey(key));
  }
}
