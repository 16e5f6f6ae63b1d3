import type { MenuHolder } from '../library/index.ts';
import type { MenuCommand, MenuEntry } from './menu-file.ts';

export type RunCommand = (command: MenuCommand, variables: Readonly<Record<string, string>>) => void;

function addCommand(menu: MenuHolder, command: MenuCommand, run: RunCommand): void {
  let holder = menu;
  let text = command.title;
  const readers = new Map<string, () => string>();
  if (command.parameters.size > 0) {
    holder = holder.add('menu', { text });
    for (const [name, addParameter] of command.parameters) readers.set(name, addParameter(holder));
    text = 'Apply!';
  }
  if (command.confirm) {
    holder = holder.add('menu', { text });
    // First, so that Enter pressed twice, or held down, runs nothing.
    holder.add('action', { text: 'No', next: 'close' });
    text = 'Yes';
  }
  holder.add('action', { text, next: 'quit' }).on('select', () => {
    run(command, Object.fromEntries([...readers].map(([name, read]) => [name, read()])));
  });
}

export function buildMenu(menu: MenuHolder, entries: readonly MenuEntry[], run: RunCommand): void {
  for (const entry of entries) {
    if (entry.kind === 'menu') buildMenu(menu.add('menu', { text: entry.title }), entry.entries, run);
    else addCommand(menu, entry, run);
  }
}
