const MIB = 1024 * 1024;

export const MAX_SCREENS = 1000;
export const MAX_WIDGETS = 1000;
export const MAX_MENU_ITEMS = 1000;
export const MAX_KEYS = 1000;
export const MAX_WINDOWS = 1000;
export const MAX_NESTING = 32;

const MAX_UNREAD_BYTES = MIB;
const MAX_UNREAD_BYTES_OF_ALL = 8 * MIB;
// Each client may have this much unread, whatever the others have.
const LEAST_UNREAD_BYTES = 4096;
const MAX_TEXT_BYTES = 8 * MIB;
const MAX_TEXT_BYTES_OF_ALL = 64 * MIB;
// The last of the common allowance is for modest clients, so that greedy ones cannot freeze their screens.
const RESERVE_BYTES = MIB;
const MODEST_BYTES = 32 * 1024;

/** What these take in memory besides their text. It counts as text, or a million empty ones would fit. */
export const OVERHEAD = { screen: 1024, key: 384, window: 512, line: 288 } as const;

export function tooMany(what: string, limit: number): string {
  return `Too many ${what} (the limit is ${limit})`;
}

/** What is held for all clients together, in bytes. */
export class Pool {
  text = 0;
  unread = 0;

  /** What greedy clients may still take. Unread replies count, or the two limits would add up in memory. */
  get spare(): number {
    return MAX_TEXT_BYTES_OF_ALL - RESERVE_BYTES - this.text - this.unread;
  }

  /** How much may wait for one client, beyond what the kernel has taken. */
  get unreadLimit(): number {
    return this.unread > MAX_UNREAD_BYTES_OF_ALL || this.spare < 0 ? LEAST_UNREAD_BYTES : MAX_UNREAD_BYTES;
  }
}

/** The text held for one client. */
export class TextBudget {
  private used = 0;

  constructor(private readonly pool: Pool) {}

  /** Takes `bytes` more, or gives the reason why not. Giving back always succeeds. */
  charge(bytes: number): string | undefined {
    if (bytes > 0) {
      const used = this.used + bytes;
      if (used > MAX_TEXT_BYTES) return 'Too much text for one client (the limit is 8 MiB)';
      const room = used > MODEST_BYTES ? this.pool.spare : MAX_TEXT_BYTES_OF_ALL - this.pool.text;
      if (bytes > room) return 'Too much text for all clients together (the limit is 64 MiB)';
    }
    this.chargeAnyway(bytes);
    return undefined;
  }

  /** For what cannot be refused, such as text that a person has typed. */
  chargeAnyway(bytes: number): void {
    this.used += bytes;
    this.pool.text += bytes;
  }

  refund(bytes: number): void {
    this.chargeAnyway(-bytes);
  }

  refundAll(): void {
    this.refund(this.used);
  }
}
