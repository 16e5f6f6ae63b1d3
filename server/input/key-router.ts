import { toBytes } from '../../shared/wire/bytes.ts';
import type { CoreConfig } from '../config/schemas.ts';
import type { Menus } from '../menu/menus.ts';
import type { ScreenRenderer } from '../render/screen-renderer.ts';
import type { Rotation } from '../screens/rotation.ts';
import type { Reservations } from './reservations.ts';

/** The parts that a key can reach. */
export interface KeyTargets {
  readonly config: CoreConfig;
  readonly rotation: Rotation;
  readonly renderer: ScreenRenderer;
  readonly reservations: Reservations;
  readonly menus: Menus;
}

const SERVER_KEYS = {
  ToggleRotateKey({ rotation, renderer }: KeyTargets): void {
    rotation.setRotating(!rotation.isRotating);
    renderer.announce(rotation.isRotating ? 'Rotate' : 'Hold');
  },
  PrevScreenKey({ rotation, renderer }: KeyTargets): void {
    rotation.step('before');
    renderer.announce('Prev');
  },
  NextScreenKey({ rotation, renderer }: KeyTargets): void {
    rotation.step('after');
    renderer.announce('Next');
  },
  ScrollUpKey: ({ renderer }: KeyTargets): void => renderer.scroll(-1),
  ScrollDownKey: ({ renderer }: KeyTargets): void => renderer.scroll(1),
};

/** Gives a key to the first that wants it: a screen, a client, the menu or the server. Says which, for the trace. */
export function routeKey(pressed: string, targets: KeyTargets): string {
  const { config, renderer, menus } = targets;
  const onlyWakes = renderer.backlightSleep.isAsleep();
  renderer.backlightSleep.keyPressed();
  if (onlyWakes) return 'turned the backlight on';
  const renamed = config.keys['*'].get(pressed.toLowerCase());
  const renaming = renamed === undefined || menus.isEditingPassword ? '' : `renamed to ${renamed}, `;
  return renaming + deliver(renamed ?? pressed, targets);
}

function deliver(key: string, targets: KeyTargets): string {
  const { config, rotation, reservations, menus } = targets;
  const onWire = toBytes(key);
  const screen = rotation.current;
  if (screen?.keys?.has(onWire)) {
    screen.owner?.send(`key ${onWire} ${screen.id}`);
    return `sent to ${screen.describe()}`;
  }
  const holder = reservations.holder(onWire, screen?.owner);
  if (holder) {
    holder.send(`key ${onWire}`);
    return `sent to ${holder.label}`;
  }
  if (menus.press(key)) return 'sent to the menu';
  const role = (Object.keys(SERVER_KEYS) as (keyof typeof SERVER_KEYS)[]).find(
    (name) => config.server[name] === key,
  );
  if (!role) return 'not used';
  SERVER_KEYS[role](targets);
  return `used as ${role}`;
}
