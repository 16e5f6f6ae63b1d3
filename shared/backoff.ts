/** Delays between retries: each is twice the last, up to a ceiling. */
export class Backoff {
  private failures = 0;

  constructor(
    private readonly firstMs: number,
    private readonly longestMs: number,
  ) {}

  next(): number {
    return Math.min(this.firstMs * 2 ** this.failures++, this.longestMs);
  }

  reset(): void {
    this.failures = 0;
  }
}
