import { Mutex } from '../../shared/mutex.ts';
import type { DisplayUpdate } from '../kit/character-display.ts';
import { FrameBuffer } from '../kit/frame-buffer.ts';
import { type CursorState, NO_CURSOR } from '../kit/hardware-cursor.ts';
import type { PinConnection, Step } from './connection.ts';
import { Instructions } from './instructions.ts';
import type { Hd44780Config } from './schema.ts';

export interface ControllerContents {
  readonly updates: readonly DisplayUpdate[];
  readonly cursor: CursorState;
  readonly backlight: boolean;
}

/** One HD44780, and what it has been told. Calls may overlap: they reach it in turn. */
export class Controller {
  private readonly instructions: Instructions;
  private readonly switchesBacklight: boolean;
  // A repaint comes from these, so that every glyph goes back into the slot where it is on show.
  private readonly glyphs = new Map<number, DisplayUpdate>();
  private readonly codes: FrameBuffer<number>;
  private cursor = NO_CURSOR;
  private backlight = true;
  private readonly bus = new Mutex();

  constructor(
    private readonly connection: PinConnection,
    config: Hd44780Config,
  ) {
    this.instructions = new Instructions(config, connection.busWidth);
    this.switchesBacklight = config.Backlight === 'yes';
    this.codes = new FrameBuffer(config.Size, 0x20);
  }

  start(): Promise<void> {
    return this.send(this.instructions.setUp({ clear: true }));
  }

  show({ updates, cursor, backlight }: ControllerContents): Promise<void> {
    for (const update of updates) {
      if (update.kind === 'define') this.glyphs.set(update.slot, update);
      else this.codes.write(update.x, update.y, update.cells);
    }
    const steps = this.stepsFor(updates, this.cursor, cursor);
    const switches = this.switchesBacklight && backlight !== this.backlight;
    this.cursor = cursor;
    this.backlight = backlight;
    return this.bus.run(async () => {
      if (switches) await this.connection.backlight?.(backlight);
      await this.connection.send(steps);
    });
  }

  /** Sends the whole picture again. With `setUp`, this mends whatever noise did to the controller. */
  repaint({ setUp }: { setUp: boolean }): Promise<void> {
    const rows = this.codes
      .rows()
      .map((cells, row): DisplayUpdate => ({ kind: 'write', x: 1, y: row + 1, cells }));
    return this.send([
      ...(setUp ? this.instructions.setUp({ clear: false }) : []),
      ...this.stepsFor([...this.glyphs.values(), ...rows], NO_CURSOR, this.cursor),
    ]);
  }

  /** Settles when nothing is on its way any more. */
  idle(): Promise<void> {
    return this.bus.idle();
  }

  private stepsFor(updates: readonly DisplayUpdate[], before: CursorState, after: CursorState): Step[] {
    const steps = updates.flatMap((update) => this.instructions.update(update));
    // The cursor is wherever the next write would go, so each write takes it away.
    const moved = steps.length > 0 || before.x !== after.x || before.y !== after.y;
    if (after.type !== 'off' && moved) steps.push(this.instructions.moveTo(after.x, after.y));
    if (after.type === before.type) return steps;
    const restyle = this.instructions.cursor(after.type);
    return after.type === 'off' ? [restyle, ...steps] : [...steps, restyle];
  }

  private send(steps: readonly Step[]): Promise<void> {
    return this.bus.run(() => this.connection.send(steps));
  }
}
