// node man-page.mjs NAME FILE SECTION: prints a command's man page, made from its --help and its subcommands'.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const [name = '', file = '', section = ''] = process.argv.slice(2);
const { version, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
const date = new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000).toISOString().slice(0, 10);

/** @param {string} text */
const roff = (text) => text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replace(/^[.']/gm, '\\&$&');

/** @param {string[]} words */
function helpOf(...words) {
  // yargs wraps at the terminal's width. Unwrapped, each flag is one line.
  const env = { ...process.env, YARGS_DISABLE_WRAP: '1' };
  const text = execFileSync(process.execPath, [file, ...words, '--help'], { encoding: 'utf8', env });
  const [usage = '', ...blocks] = text.trim().split('\n\n');
  return { usage, blocks };
}

/** @param {string} block */
function rowsOf(block) {
  const [, ...lines] = block.split('\n');
  return lines.map((line) => line.trim().split(/ {2,}/));
}

/**
 * A block with a title such as `Options:` is a list. Any other is shown as it is.
 * @param {string} block
 * @param {(title: string) => string} heading
 * @param {string[][]} known Rows to leave out.
 */
function formatBlock(block, heading, known = []) {
  const title = /^(\w+):\n/.exec(block)?.[1];
  if (!title) return block.includes('\n') ? `.PP\n.nf\n${roff(block)}\n.fi` : `.PP\n${roff(block)}`;
  const items = rowsOf(block)
    .filter(([term]) => !known.some(([other]) => other === term))
    .map(([term = '', ...rest]) => `.TP\n\\fB${roff(term)}\\fR\n${roff(rest.join(' '))}`);
  return items.length > 0 ? [heading(title), ...items].join('\n') : '';
}

const { usage, blocks } = helpOf();
const listed = (/** @type {string} */ title) => rowsOf(blocks.find((block) => block.startsWith(title)) ?? '');
const subcommands = listed('Commands:').map(([term = '']) => helpOf(term.split(' ')[1] ?? ''));
const summary = (blocks[0] ?? '').replace(/\.(\s.*)?$/s, '').replace(/^./, (first) => first.toLowerCase());
const others = Object.keys(bin).filter((other) => other !== name);

const page = [
  `.TH ${name} ${section} ${date} "lcdproc-ts ${version}"`,
  `.ad l\n.nh\n.SH NAME\n${name} \\- ${roff(summary)}`,
  `.SH SYNOPSIS\n${roff(usage)}\n.SH DESCRIPTION`,
  ...blocks.map((block) => formatBlock(block, (title) => `.SH ${title.toUpperCase()}`)),
  subcommands.length > 0 ? '.SH EACH COMMAND' : '',
  ...subcommands.flatMap((help) => [
    `.SS ${roff(help.usage)}`,
    ...help.blocks.map((block) => formatBlock(block, (title) => `.PP\n${title}:`, listed('Options:'))),
  ]),
  '.SH SEE ALSO',
  others.map((other) => `\\fB${other}\\fR(${other === 'LCDd' ? 8 : 1})`).join(', '),
  `.PP\nThe manual starts at ${roff('/usr/share/doc/lcdproc-ts/README.md')}. In the archive it is under share/doc.`,
];
console.log(
  page
    .filter(Boolean)
    .join('\n')
    .replace(/^(\.S[HS] .*)\n\.PP$/gm, '$1'),
);
