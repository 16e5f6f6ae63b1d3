// What a key would do in LCDd.
import type { CoreConfig } from '../../config/schemas.ts';

const MENU_ROLES = {
  MenuKey: 'opens the menu, and goes back in it',
  EnterKey: 'chooses an item in the menu',
  UpKey: 'moves up in the menu',
  DownKey: 'moves down in the menu',
  LeftKey: 'moves left in the menu',
  RightKey: 'moves right in the menu',
} as const;

const SERVER_ROLES = {
  ToggleRotateKey: 'stops and starts the rotation',
  PrevScreenKey: 'shows the previous screen',
  NextScreenKey: 'shows the next screen',
  ScrollUpKey: 'scrolls a tall screen up',
  ScrollDownKey: 'scrolls a tall screen down',
} as const;

function rolesOf<Name extends string>(
  key: string,
  roles: Readonly<Record<Name, string>>,
  section: Readonly<Record<NoInfer<Name>, string | undefined>>,
): string[] {
  const names = Object.keys(roles) as Name[];
  return names.filter((name) => section[name] === key).map((name) => `${roles[name]} (${name})`);
}

/** `pressed` is the driver's name for the key. */
export function describeKey(pressed: string, config: CoreConfig): string {
  const key = config.keys['*'].get(pressed.toLowerCase()) ?? pressed;
  const [inMenu = 'has no role in the menu'] = rolesOf(key, MENU_ROLES, config.menu);
  // The menu takes its own key even while it is closed.
  const [outside] = key === config.menu.MenuKey ? [] : rolesOf(key, SERVER_ROLES, config.server);
  const name = key === pressed ? key : `${pressed}, which [keys] renames to ${key},`;
  return `Key ${name} ${inMenu}.${outside ? ` Outside the menu, it ${outside}.` : ''}`;
}

/** What [menu] lacks, if the menu cannot be used. */
export function menuProblem({ menu }: CoreConfig): string | undefined {
  const lacking = [
    ...(menu.MenuKey ? [] : ['MenuKey']),
    ...(menu.EnterKey ? [] : ['EnterKey']),
    ...(menu.UpKey || menu.DownKey ? [] : ['DownKey']),
  ];
  return lacking.length > 0 ? `To use the menu, set ${lacking.join(', ')} in [menu].` : undefined;
}
