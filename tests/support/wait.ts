import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until `check` returns without throwing and without giving false or undefined. */
export async function until<T>(check: () => T | Promise<T>, timeoutMs = 20_000): Promise<NonNullable<T>> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    let failure: unknown = new Error(`never came true: ${check}`);
    try {
      const result = await check();
      if (result !== false && result !== undefined && result !== null) return result;
    } catch (error) {
      failure = error;
    }
    if (performance.now() > deadline) throw failure;
    await sleep(10);
  }
}

/** Waits until the expectations in `assert` hold, and fails with their message if they never do. */
export async function eventually(assert: () => unknown, timeoutMs?: number) {
  await until(async () => (await assert(), true), timeoutMs);
}
