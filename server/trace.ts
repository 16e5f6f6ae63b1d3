import { LOG_LEVELS, type Report } from '../shared/log/logger.ts';

const BYTES_PER_LINE = 64;
/** Enough for a whole frame of a small display. A frame of a large one would bury the rest of the log. */
const MOST_BYTES_SHOWN = 2048;

/** The record of what the server does, which goes to the log at `ReportLevel=5`. */
export class Trace {
  /** Missing while the trace is off. Call it as `trace.line?.(text)`, and no text is built then. */
  line: ((text: string) => void) | undefined;
  /** While somebody types a password, the bytes of the keys and of the picture would give it away. */
  isTypingPassword: () => boolean = () => false;

  constructor(private readonly report: Report) {}

  setReportLevel(level: number): void {
    this.line = level >= LOG_LEVELS.indexOf('debug') ? (text) => this.report('debug', text) : undefined;
  }

  bytes(driver: string, direction: 'sent' | 'received', bytes: Uint8Array | readonly number[]): void {
    if (!this.line || this.isTypingPassword()) return;
    const shown = Buffer.from(bytes.slice(0, MOST_BYTES_SHOWN));
    for (let start = 0; start < shown.length; start += BYTES_PER_LINE)
      this.line(`${driver}: ${direction} ${hexDump(shown.subarray(start, start + BYTES_PER_LINE))}`);
    if (bytes.length > shown.length)
      this.line(`${driver}: ${direction} ${bytes.length - shown.length} more bytes`);
  }
}

function hexDump(bytes: Buffer): string {
  return `${bytes.toString('hex').replace(/../g, '$& ')}|${bytes.toString('latin1').replace(/[^ -~]/g, '.')}|`;
}
