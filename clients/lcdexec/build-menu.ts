import type { MenuHolder } from '../library/index.ts';
import type { MenuCommand, MenuEntry } from './menu-file.ts';
import type { ParameterValue } from './parameters.ts';

/** `values` are the command's parameters, by the names of their variables. */
export type RunCommand = (command: MenuCommand, values: ReadonlyMap<string, ParameterValue>) => void;

function addCommand(menu: MenuHolder, command: MenuCommand, run: RunCommand): void {
  let holder = menu;
  let text = command.title;
  const readers = new Map<string, () => ParameterValue>();
  if (command.parameters.length > 0) {
    holder = holder.add('menu', { text });
    for (const entry of command.parameters) {
      if (entry.kind === 'parameter') readers.set(entry.name, entry.add(holder));
      else buildMenu(holder, [entry], run);
    }
    text = 'Apply!';
  }
  if (command.confirm) {
    holder = holder.add('menu', { text });
    // No comes first, so that Enter pressed twice, or held down, runs nothing.
    holder.add('action', { text: 'No', next: 'close' });
    text = 'Yes';
  }
  holder.add('action', { text, next: 'quit' }).on('select', () => {
    run(command, new Map([...readers].map(([name, read]) => [name, read()])));
  });
}

export function buildMenu(menu: MenuHolder, entries: readonly MenuEntry[], run: RunCommand): void {
  for (const entry of entries) {
    if (entry.kind === 'menu') buildMenu(menu.add('menu', { text: entry.title }), entry.entries, run);
    else if (entry.kind === 'command') addCommand(menu, entry, run);
    else entry.add(menu);
  }
}
