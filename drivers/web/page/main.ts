import type { PageState } from '../page-state.ts';
import { element, setText } from './element.ts';
import { watchKeys } from './keypad.ts';
import { Link, type LinkState } from './link.ts';
import { Matrix } from './matrix.ts';

const STATUS: Readonly<Record<LinkState, string>> = {
  connecting: 'Connecting…',
  live: 'Live',
  lost: 'Link lost, retrying…',
  locked: 'Token needed',
  full: 'Too many viewers, waiting…',
  refused: 'Refused: see AllowHost',
};
// A clock would talk without end, so a screen reader is told only of what follows a key.
const ANNOUNCE_MS = 1500;

/** The tokens that an address may mean. Its writer may have escaped any character, a browser only four, or nobody any. */
function readingsOf(token: string): string[] {
  const decoded = (escapes: RegExp): string => token.replace(escapes, (escape) => decodeURIComponent(escape));
  return [...new Set([decoded(/%[2-7][\da-f]/gi), decoded(/%(22|3C|3E|60)/g), token])];
}

function start(): void {
  const panel = element('panel', HTMLElement);
  const text = element('text', HTMLPreElement);
  const keys = element('keys', HTMLFieldSetElement);
  const unlock = element('unlock', HTMLFormElement);
  const tokenField = element('token', HTMLInputElement);
  const matrix = new Matrix();
  const link = new Link(showView, showState);
  let readOnly = false;
  let announceUntil = 0;
  let untriedTokens: string[] = [];

  function showView(view: PageState): void {
    ({ readOnly } = view);
    matrix.draw(view);
    panel.dataset.theme = view.theme;
    panel.dataset.backlight = view.backlight ? 'on' : 'off';
    text.setAttribute('aria-live', performance.now() < announceUntil ? 'polite' : 'off');
    setText(text, view.text.join('\n'));
    setText(element('title', HTMLElement), view.title);
    document.title = `${view.title} – LCDd`;
  }

  function showState(state: LinkState): void {
    const locked = state === 'locked';
    if (locked && untriedTokens.length > 0) return connectWithNextToken();
    panel.dataset.link = state;
    setText(element('status', HTMLElement), locked && link.token !== '' ? 'Wrong token' : STATUS[state]);
    keys.disabled = readOnly || state !== 'live';
    keys.hidden = readOnly || locked;
    unlock.hidden = !locked;
    if (locked) tokenField.select();
  }

  function connect(): void {
    showState('connecting');
    link.connect();
  }

  function connectWithNextToken(): void {
    link.token = untriedTokens.shift() ?? link.token;
    connect();
  }

  /** What follows the `#` is never sent to a server, so no log has it. */
  function connectByAddress(): void {
    const token = /^#token=(.+)/.exec(location.hash)?.[1];
    untriedTokens = token === undefined ? [] : readingsOf(token);
    connectWithNextToken();
  }

  watchKeys(keys, (key) => {
    announceUntil = performance.now() + ANNOUNCE_MS;
    link.press(key);
  });
  unlock.addEventListener('submit', (event) => {
    event.preventDefault();
    link.token = tokenField.value.trim();
    connect();
  });
  // A page that nobody sees gives up its place, and a phone that wakes does not trust its old connection.
  document.addEventListener('visibilitychange', () => (document.hidden ? link.disconnect() : connect()));
  for (const event of ['online', 'offline']) addEventListener(event, connect);
  addEventListener('hashchange', connectByAddress);
  connectByAddress();
}

start();
