import type { BacklightMode } from './screens/kind.ts';

/** The client's backlight setting beats that of any screen, so an alert must override it here. */
export class ClientBacklight {
  private wanted: BacklightMode = 'on';
  private sent: BacklightMode = 'on';
  private readonly holders = new Set<object>();

  constructor(private readonly send: (state: BacklightMode) => void) {}

  readonly set = (state: BacklightMode): void => {
    this.wanted = state;
    this.update();
  };

  readonly hold = (holder: object, isHeld: boolean): void => {
    if (isHeld) this.holders.add(holder);
    else this.holders.delete(holder);
    this.update();
  };

  private update(): void {
    const state = this.holders.size > 0 ? 'on' : this.wanted;
    if (state !== this.sent) this.send((this.sent = state));
  }
}
