/** What a client or a screen wants of the backlight. `open` leaves it to the next in rank. */
export type BacklightRequest =
  'open' | { readonly on: boolean; readonly flash?: boolean; readonly blink?: boolean };

const lit = (state: BacklightRequest): Exclude<BacklightRequest, 'open'> =>
  state === 'open' ? { on: false } : state;

/** The state that each word of the protocol makes of the one before. */
export const BACKLIGHT_MODES: ReadonlyMap<string, (before: BacklightRequest) => BacklightRequest> = new Map<
  string,
  (before: BacklightRequest) => BacklightRequest
>([
  ['on', () => ({ on: true })],
  ['off', () => ({ on: false })],
  ['open', () => 'open'],
  ['toggle', (before) => (before === 'open' ? before : { ...before, on: !before.on })],
  ['flash', (before) => ({ ...lit(before), flash: true })],
  ['blink', (before) => ({ ...lit(before), blink: true })],
]);
