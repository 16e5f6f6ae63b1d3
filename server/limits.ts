const MIB = 1024 * 1024;

export const MAX_SCREENS = 1000;
export const MAX_WIDGETS = 1000;
export const MAX_MENU_ITEMS = 1000;
export const MAX_KEYS = 1000;
export const MAX_WINDOWS = 1000;
export const MAX_NESTING = 32;
export const MAX_UNREAD_BYTES = MIB;
export const MAX_UNREAD_BYTES_OF_ALL = 16 * MIB;

const MAX_TEXT_BYTES = 8 * MIB;
const MAX_TEXT_BYTES_OF_ALL = 64 * MIB;
// The last of the common allowance is for modest clients, so that greedy ones cannot freeze their screens.
const RESERVE_BYTES = MIB;
const MODEST_BYTES = 32 * 1024;

/** About what each object takes in memory. It counts as text, or a million empty widgets would fit. */
export const OVERHEAD = { screen: 1024, widget: 384, menuItem: 512, key: 256, line: 128 } as const;

export function tooMany(what: string, limit: number): string {
  return `Too many ${what} (the limit is ${limit})`;
}

/** What a string takes in memory. */
export function stringBytes(text: string): number {
  return /[^\0-\xff]/.test(text) ? text.length * 2 : text.length;
}

/** The text held for all clients together. */
export interface TextPool {
  used: number;
}

/** The text held for one client. */
export class TextBudget {
  private used = 0;

  constructor(private readonly pool: TextPool) {}

  /** Takes `bytes` more, or gives the reason why not. Giving back always succeeds. */
  charge(bytes: number): string | undefined {
    if (bytes > 0) {
      const used = this.used + bytes;
      if (used > MAX_TEXT_BYTES) return 'Too much text for one client (the limit is 8 MiB)';
      if (this.pool.used + bytes > MAX_TEXT_BYTES_OF_ALL - (used > MODEST_BYTES ? RESERVE_BYTES : 0)) {
        return 'Too much text for all clients together (the limit is 64 MiB)';
      }
    }
    this.used += bytes;
    this.pool.used += bytes;
    return undefined;
  }

  refund(bytes: number): void {
    this.charge(-bytes);
  }

  refundAll(): void {
    this.refund(this.used);
  }
}
