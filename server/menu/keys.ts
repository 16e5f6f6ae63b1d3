import type { MenuConfig } from '../config/schemas.ts';

const ROLES = {
  menu: 'MenuKey',
  enter: 'EnterKey',
  up: 'UpKey',
  down: 'DownKey',
  left: 'LeftKey',
  right: 'RightKey',
} as const;

export type KeyRole = keyof typeof ROLES;

export interface KeyPress {
  readonly role: KeyRole | undefined;
  /** A key with no role may type the character that is its name. */
  readonly name: string;
}

/** Which key does what in the menu. */
export class MenuKeys {
  constructor(private readonly config: MenuConfig) {}

  has(role: KeyRole): boolean {
    return Boolean(this.config[ROLES[role]]);
  }

  roleOf(name: string): KeyRole | undefined {
    return (Object.keys(ROLES) as KeyRole[]).find(
      (role) => this.has(role) && this.config[ROLES[role]] === name,
    );
  }
}
