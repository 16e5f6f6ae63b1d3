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

/** Takes a key from a driver to the first that wants it: a screen, a client, the menu or the server. */
export function routeKey(pressed: string, targets: KeyTargets): void {
  const { config, rotation, renderer, reservations, menus } = targets;
  const onlyWakes = renderer.backlightTimeout.asleep;
  renderer.backlightTimeout.wake();
  if (onlyWakes) return;

  const key = config.keys['*'].get(pressed.toLowerCase()) ?? pressed;
  const onWire = toBytes(key);
  const screen = rotation.current;
  if (screen?.keys?.has(onWire)) return screen.owner?.send(`key ${onWire} ${screen.id}`);
  const holder = reservations.holder(onWire, screen?.owner);
  if (holder) return holder.send(`key ${onWire}`);
  if (menus.press(key)) return;
  const role = (Object.keys(SERVER_KEYS) as (keyof typeof SERVER_KEYS)[]).find(
    (name) => config.server[name] === key,
  );
  if (role) SERVER_KEYS[role](targets);
}
