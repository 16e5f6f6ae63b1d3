import type { Clock } from '../../../shared/clock.ts';
import type { ConfigOf, SectionSchema } from '../../../shared/config/schema.ts';
import type { Report } from '../../../shared/log/logger.ts';
import type { Display, Screen } from '../../library/index.ts';
import type { StatsPage } from '../layout/page.ts';
import type { TimeFormatter } from '../layout/strftime.ts';
import type { Machine } from '../sources/machine.ts';

export type BacklightMode = 'on' | 'off' | 'blink';

/** What a screen may use. */
export interface ScreenContext {
  readonly machine: Machine;
  readonly clock: Clock;
  readonly time: TimeFormatter;
  /** The name of the machine, as it was at the start. Empty with `ShowHostname=no`. */
  readonly host: string;
  /** For all of the client's screens. */
  readonly setBacklight: (state: BacklightMode) => void;
  /** Keeps the backlight on while anybody holds it, whatever `setBacklight` was told. */
  readonly holdBacklight: (holder: object, isHeld: boolean) => void;
  readonly report: Report;
}

/** Lays out the figures of one reading. It reads nothing. */
export type PageLayout = (display: Display) => StatsPage[];

/** One screen on the server. */
export interface StatsScreen {
  /** It heads the notice about a missing source. */
  readonly title: string;
  /** Reads the sources. Call `repaint` if the layout changes before the next reading. */
  read(repaint: () => void): PageLayout | Promise<PageLayout>;
  /** For a screen that sets its own priority, or takes keys. */
  attach?(screen: Screen, repaint: () => void): void;
  /** The screen is switched off. */
  close?(): void;
}

type KeySpecs = SectionSchema['keys'];

/** What one letter, one section of the file and one checkbox in the menu stand for. */
export interface ScreenKind<K extends KeySpecs = KeySpecs> {
  readonly letter: string;
  readonly name: string;
  readonly help: string;
  readonly activeByDefault?: boolean;
  /** The default of `OnTime`, in seconds. */
  readonly seconds: number;
  /** It is read also while it is not on show. */
  readonly keepsHistory?: boolean;
  /** Beside those that every screen has. */
  readonly keys: K;
  open(context: ScreenContext, config: ConfigOf<{ help: string; keys: K }>): StatsScreen[];
}

/** Derives the type of `open`'s config from the keys. */
export function defineScreen<const K extends KeySpecs>(kind: ScreenKind<K>): ScreenKind {
  return kind;
}
