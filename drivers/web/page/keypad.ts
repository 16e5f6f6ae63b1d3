import { KEY } from '../page-state.ts';

const PRESSED_MS = 120;

/** Calls `press` for the buttons in `keys` and for the keyboard, while `keys` is enabled. */
export function watchKeys(keys: HTMLFieldSetElement, press: (key: string) => void): void {
  const buttons = [...keys.querySelectorAll('button')];
  for (const button of buttons) {
    button.addEventListener('click', () => press(button.value));
    // With the focus on the button last clicked, the keyboard's Enter would click it again.
    button.addEventListener('mousedown', (event) => event.preventDefault());
  }

  document.addEventListener('keydown', (event) => {
    const key = event.key.replace(/^Arrow/, '');
    const shortcut = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState('AltGraph');
    if (keys.disabled || shortcut || !KEY.test(key)) return;
    // Enter held down would run through a menu and its confirmation.
    if (event.repeat && key === 'Enter') {
      event.preventDefault();
      return;
    }
    if (key === 'Enter' && event.target instanceof HTMLButtonElement) return;
    event.preventDefault();
    press(key);
    const button = buttons.find(({ value }) => value === key);
    button?.classList.add('pressed');
    setTimeout(() => button?.classList.remove('pressed'), PRESSED_MS);
  });
}
