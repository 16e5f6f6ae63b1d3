// `npm run docs` writes docs/owners/config-reference.md. With --check it only fails if the page is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { commandLine } from '../../../shared/command-line.ts';
import { BuiltinDrivers } from '../../supervision/builtin-drivers.ts';
import { referencePage } from './reference.ts';
import { shippedSections } from '../reading/sections.ts';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const { check, page } = commandLine('npm run docs --')
  .option('check', { type: 'boolean', describe: 'Write nothing, and fail if the page is stale' })
  .option('page', { type: 'string', default: fromRoot('docs/owners/config-reference.md'), hidden: true })
  .parseSync();

const sections = await shippedSections({ builtins: new BuiltinDrivers(fromRoot('dist/drivers')) });
const style = await resolveConfig(fromRoot('package.json'));
const text = await format(referencePage(sections), { ...style, parser: 'markdown' });

if (!check) {
  mkdirSync(dirname(page), { recursive: true });
  writeFileSync(page, text);
} else if (!existsSync(page) || readFileSync(page, 'utf8') !== text) {
  console.error(`${page} is stale; run npm run docs`);
  process.exitCode = 1;
}
