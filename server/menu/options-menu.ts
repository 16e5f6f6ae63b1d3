import type { Preferences } from '../render/render.ts';
import type { ThreeWay } from '../screens/screen.ts';
import { type Item, type Menu, type MenuItem, type MenuOwner, attach, createItem } from './item.ts';

/** A driver's contrast or one of its brightnesses, from 0 to 1000. */
export interface Level {
  readonly label: string;
  readonly value: number;
  set(promille: number): void;
}

/** A driver that has levels. */
export interface Adjustable {
  readonly name: string;
  readonly levels: readonly Level[];
}

const LEVEL_RANGE = { max: 1000, step: 25, minText: 'min', maxText: 'max' };
const TITLE_SPEED_RANGE = { max: 10, step: 1, minText: '0', maxText: '10' };

/** The server's own items, and what each does when it changes. */
export class OptionsMenu implements MenuOwner {
  readonly menu = createItem('menu', 'options', 'Options', this);
  private readonly effects = new Map<MenuItem, () => void>();

  find(): undefined {
    return undefined;
  }

  notify(event: string, item: MenuItem): void {
    if (event !== 'enter' && event !== 'leave') this.effects.get(item)?.();
  }

  /** Makes the items anew from the settings in effect. */
  fill(preferences: Preferences, drivers: readonly Adjustable[]): void {
    const { menu } = this;
    menu.children.clear();
    menu.selected = undefined;
    this.effects.clear();
    this.addSwitch('Heartbeat', preferences.heartbeat, (state) => (preferences.heartbeat = state));
    this.addSwitch('Backlight', preferences.backlight, (state) => (preferences.backlight = state));
    const set = (speed: number): number => (preferences.titleSpeed = speed);
    this.addSlider(menu, { label: 'TitleSpeed', value: preferences.titleSpeed, set }, TITLE_SPEED_RANGE);
    for (const { name, levels } of drivers) {
      const submenu = createItem('menu', name, name, this);
      attach(submenu, menu);
      for (const level of levels) this.addSlider(submenu, level, LEVEL_RANGE);
    }
  }

  private addSwitch(label: string, state: ThreeWay, set: (state: ThreeWay) => void): void {
    const checkbox = createItem('checkbox', label, label, this);
    checkbox.allowGray = true;
    checkbox.value = state === 'open' ? 'gray' : state;
    attach(checkbox, this.menu);
    this.effects.set(checkbox, () => set(checkbox.value === 'gray' ? 'open' : checkbox.value));
  }

  private addSlider(parent: Menu, level: Level, range: Partial<Item<'slider'>>): void {
    const slider = Object.assign(createItem('slider', level.label, level.label, this), range);
    slider.value = level.value;
    attach(slider, parent);
    this.effects.set(slider, () => level.set(slider.value));
  }
}
