// node copyright.mjs FOLDER: prints our licence, and that of every library in the program staged there.
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { noticeOf } from '../bundled-licences.mjs';

const [folder = ''] = process.argv.slice(2);
const libraries = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((file) => /(^|\/)node_modules\/(@[^/]+\/)?[^/]+\/package\.json$/.test(file))
  .map((file) => join(folder, dirname(file)))
  .sort();

console.log(
  [
    readFileSync('LICENSE', 'utf8'),
    'lcdproc-ts includes the libraries below.\n',
    readFileSync('dist/LICENSES.txt', 'utf8'),
    ...libraries.map(noticeOf),
  ].join('\n'),
);
