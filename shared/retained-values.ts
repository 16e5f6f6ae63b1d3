/** What a driver holds from one `init` to the next. */
export class RetainedValues {
  private readonly held = new Map<string, { value: unknown; release: () => void | Promise<void> }>();

  retain<T>(name: string, create: () => T, release?: (value: T) => void | Promise<void>): T {
    const known = this.held.get(name);
    if (known) return known.value as T;
    const value = create();
    this.held.set(name, { value, release: () => release?.(value) });
    return value;
  }

  /** One that fails does not keep the others from being released. */
  async releaseAll(): Promise<void> {
    const held = [...this.held.values()];
    this.held.clear();
    await Promise.allSettled(held.map(async ({ release }) => release()));
  }
}
