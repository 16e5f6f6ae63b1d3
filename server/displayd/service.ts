import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Core } from '../core.ts';
import type { Peer, Service, Session } from '../net/service.ts';
import { DisplaydSession } from './session.ts';
import { Windows } from './windows.ts';

/** The displayd protocol. */
export class DisplaydService implements Service {
  private readonly windows: Windows;

  constructor(
    private readonly core: Core,
    private readonly quitServer: () => void,
  ) {
    this.windows = new Windows(core);
  }

  open(peer: Peer): Session {
    return new DisplaydSession(this.core, peer, this.windows, this.quitServer);
  }

  /** The protocol has no way to say why. */
  refusal(): Bytes {
    return '';
  }

  /** Call it when the core has a new config. */
  reconfigure(): void {
    this.windows.takePriority();
    this.core.settle();
  }
}
