import type { Place } from '../../../shared/config/problem.ts';

/** Something wrong in a `[Screen.*]` or `[Value.*]` section. It turns off only the screens that it touches. */
export class Mistake extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}
