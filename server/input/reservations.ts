import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Owner } from '../screens/screen.ts';

export type Hold = 'shared' | 'exclusive';

interface Reservation {
  readonly key: Bytes;
  readonly hold: Hold;
  readonly owners: Set<Owner>;
}

/** Which clients hold which keys. */
export class Reservations {
  private readonly byKey = new Map<Bytes, Reservation>();

  constructor(private readonly heldByMenu: (key: Bytes) => Hold | undefined) {}

  isFree(key: Bytes, hold: Hold): boolean {
    return [this.byKey.get(key)?.hold, this.heldByMenu(key)].every(
      (existing) => existing === undefined || (existing === 'shared' && hold === 'shared'),
    );
  }

  /** The key must be free. Gives the one copy of its name, for the owner to keep in place of its own. */
  reserve(key: Bytes, hold: Hold, owner: Owner): Bytes {
    const reservation = this.byKey.get(key) ?? { key, hold, owners: new Set() };
    reservation.owners.add(owner);
    this.byKey.set(key, reservation);
    return reservation.key;
  }

  release(key: Bytes, owner: Owner): void {
    const owners = this.byKey.get(key)?.owners;
    if (owners?.delete(owner) && owners.size === 0) this.byKey.delete(key);
  }

  /** Who gets `key` while a screen of `onShow` is on show. */
  holder(key: Bytes, onShow: Owner | undefined): Owner | undefined {
    const reservation = this.byKey.get(key);
    if (reservation?.hold === 'exclusive') return [...reservation.owners][0];
    return onShow && reservation?.owners.has(onShow) ? onShow : undefined;
  }
}
