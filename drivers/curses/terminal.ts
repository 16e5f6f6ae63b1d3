import type { Size } from '../../shared/config/schema.ts';

export interface TerminalListener {
  input(text: string): void;
  /** The terminal was resized, or has been in another program's hands. */
  disturbed(): void;
}

/** A terminal, on a screen of its own, that is as it was before once it is closed. */
export interface Terminal {
  readonly utf8: boolean;
  /** Bits of colour: 1, 4, 8 or 24. */
  readonly colourDepth: number;
  readonly hasKeyboard: boolean;
  size(): Size;
  /** The latest lines of the log, where that goes to this terminal too. */
  recentLog(): string;
  write(text: string): Promise<void>;
  close(): Promise<void>;
}

export type OpenTerminal = (listener: TerminalListener) => Terminal;
