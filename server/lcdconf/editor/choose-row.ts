import { Separator, search } from '@inquirer/prompts';
import { escapeControls } from '../../../shared/printable.ts';
import { wrap } from '../../../shared/wrap.ts';
import { pathOf } from '../reading/keys.ts';
import { type BACK, type QUIT, escapable } from '../wizard/ask.ts';
import { type KeyRow, searchRows } from './rows.ts';

export type Action = 'finish' | 'add driver';

const HELP_ROWS = 4;
/** The search line, the keys' hint, the help and the blank rows between them. */
const ROWS_AROUND_LIST = HELP_ROWS + 5;
const NAME_COLUMNS = 28;

function cut(text: string, width: number): string {
  const characters = [...escapeControls(text)];
  return characters.length <= width ? characters.join('') : `${characters.slice(0, width - 3).join('')}...`;
}

/** Lists the keys, and searches them as the user types. */
export function chooseRow(
  rows: readonly KeyRow[],
  changeCount: number,
): Promise<KeyRow | Action | typeof BACK | typeof QUIT> {
  // A serial console says that its size is 0.
  const [width, height] = [Math.max(20, process.stdout.columns || 80), process.stdout.rows || 24];
  const choiceOf = (row: KeyRow): { value: KeyRow; name: string; short: string; description: string } => {
    const about = [...row.problems.map((problem) => `Problem: ${problem}.`), row.help].join(' ');
    const mark = row.problems.length > 0 ? '! ' : '';
    return {
      value: row,
      name: cut(`${`${mark}${pathOf(row.key)}`.padEnd(NAME_COLUMNS)} ${row.value}`, width - 3),
      short: escapeControls(pathOf(row.key)),
      description: wrap(escapeControls(about), width - 1)
        .split('\n')
        .slice(0, HELP_ROWS)
        .join('\n'),
    };
  };
  const actions: { value: Action; name: string }[] = [
    { value: 'finish', name: changeCount > 0 ? `Review and save (${changeCount} changed)` : 'Quit' },
    { value: 'add driver', name: 'Add a driver' },
  ];
  const bySection = rows.flatMap((row, index) => {
    const { section } = row.key;
    const isFirst = section !== rows[index - 1]?.key.section;
    return [...(isFirst ? [new Separator(escapeControls(`[${section.name}]`))] : []), choiceOf(row)];
  });
  const source = (term = ''): (Separator | { value: KeyRow | Action; name: string })[] => {
    if (term.trim() === '') return [...actions, ...bySection];
    const named = actions.filter(({ name }) => name.toLowerCase().startsWith(term.trim().toLowerCase()));
    const found = searchRows(rows, term).map(choiceOf);
    const mentioned = actions.filter(
      (action) => !named.includes(action) && action.name.includes(` ${term.trim()}`),
    );
    return [...named, ...found, ...mentioned];
  };
  const config = {
    message: 'Search:',
    source,
    pageSize: Math.max(3, height - ROWS_AROUND_LIST),
    theme: { style: { keysHelpTip: () => 'Type to search, Up and Down move, Enter chooses, Esc finishes' } },
  };
  return escapable((context) => search<KeyRow | Action>(config, context));
}
