// The licences of the libraries that are bundled into dist/ ask that their notices go with each copy.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** @param {string} folder */
export function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(join(folder, file), 'utf8').trim() : `Licence: ${license}`;
  return `== ${name} ${version} ==\n\n${text}\n`;
}

/** @param {string[]} inputs The files that esbuild bundled. */
export function writeBundledLicences(inputs) {
  const folders = inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  writeFileSync('dist/LICENSES.txt', [...new Set(folders)].sort().map(noticeOf).join('\n'));
}
