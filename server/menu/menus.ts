import type { Bytes } from '../../shared/wire/bytes.ts';
import type { MenuConfig } from '../config/schemas.ts';
import type { Geometry } from '../render/painter.ts';
import type { ScreenRenderer } from '../render/screen-renderer.ts';
import type { Rotation } from '../screens/rotation.ts';
import {
  CLOSE,
  type Menu,
  type MenuItem,
  QUIT,
  STAY,
  attach,
  createItem,
  detach,
  isInline,
  lineage,
} from './item.ts';
import { MenuKeys } from './keys.ts';
import { placeSelection } from './list.ts';
import { MenuScreen } from './menu-screen.ts';
import { type Adjustable, OptionsMenu } from './options-menu.ts';
import type { Move } from './page.ts';

/** The tree of menus, and where in it the user is. */
export class Menus {
  readonly serverMain: Menu;
  keys: MenuKeys;
  /** What MenuKey opens. */
  private main: MenuItem;
  private readonly options = new OptionsMenu();
  private readonly screen: MenuScreen;
  /** The items whose `prev` this run of MenuKey presses has followed. A loop of them must not trap the user. */
  private retraced = new WeakSet<MenuItem>();

  constructor(
    config: MenuConfig,
    geometry: () => Geometry,
    private readonly rotation: Rotation,
    private readonly renderer: ScreenRenderer,
  ) {
    this.keys = new MenuKeys(config);
    this.screen = new MenuScreen(geometry);
    this.main = this.serverMain = createItem('menu', '_main_', 'LCDproc Menu', this.options);
    attach(this.options.menu, this.serverMain);
  }

  get isEditingPassword(): boolean {
    const { item } = this.screen;
    return item?.type === 'alpha' && item.passwordChar !== '';
  }

  configure(config: MenuConfig): void {
    this.keys = new MenuKeys(config);
  }

  /** Call it when the settings or the drivers behind the Options menu have changed. */
  refillOptions(drivers: readonly Adjustable[]): void {
    const { menu } = this.options;
    if (this.screen.item !== menu && lineage(this.screen.item).includes(menu)) this.open(menu);
    this.options.fill(this.renderer.preferences, drivers);
    this.renderer.changed(this.screen);
  }

  setMain(item: MenuItem): void {
    this.main = item;
  }

  /** Whether the key was for the menu. */
  press(name: string): boolean {
    const role = this.keys.roleOf(name);
    const { page } = this.screen;
    if (role !== 'menu' || !page) this.retraced = new WeakSet();
    if (!page) {
      if (role === 'menu') this.open(this.main);
      return role === 'menu';
    }
    const move = page.press({ role, name }, this.keys);
    if (move) this.follow(move);
    return true;
  }

  /** Opens an item, or with none closes the menu. */
  open(target: MenuItem | undefined): void {
    const { screen, rotation } = this;
    const old = screen.item;
    const item = target && isInline(target) ? target.parent : target;
    if (item?.type === 'menu' && (item !== target || item !== old?.parent)) {
      placeSelection(item, item === target ? undefined : target);
    }
    screen.open(item);
    if (item !== old || item === target) {
      old?.owner.notify('leave', old);
      item?.owner.notify('enter', item);
    }
    rotation.setPriority(screen, item ? 'input' : 'hidden');
    if (item) rotation.prefer(screen);
    this.renderer.changed(screen);
  }

  add(item: MenuItem, parent: Menu): void {
    attach(item, parent);
    this.changed(item);
  }

  /** Closes the item first if it, or something in it, is open. */
  remove(item: MenuItem): void {
    if (lineage(this.screen.item).includes(item)) this.open(item.parent);
    if (lineage(this.main).includes(item)) this.main = this.serverMain;
    detach(item);
    this.changed(item);
  }

  /** With `restart`, an edit of the item that is under way begins again from its new value. */
  changed(item: MenuItem, restart = false): void {
    const { screen } = this;
    if (restart && item === screen.item) screen.open(item);
    if (item === screen.item || item.parent === screen.item) this.renderer.changed(screen);
  }

  private follow({ to, item }: Move): void {
    if (to === 'item') return this.open(item);
    if (to === 'next') return this.goTo(item.next, item);
    const goesRound = this.retraced.has(item);
    this.retraced.add(item);
    this.goTo(goesRound ? CLOSE : item.prev, item);
  }

  /** An id that names nothing any more closes, like none. */
  private goTo(id: Bytes | undefined, from: MenuItem): void {
    if (id === STAY) return;
    if (id === QUIT) return this.open(undefined);
    const target = id === undefined || id === CLOSE ? undefined : from.owner.find(id);
    if (target?.parent) placeSelection(target.parent, target);
    const { item } = this.screen;
    const isMain = item === (isInline(this.main) ? this.main.parent : this.main);
    this.open(target ?? (isMain ? undefined : item?.parent));
  }
}
