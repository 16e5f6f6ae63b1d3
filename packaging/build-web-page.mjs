// Makes the web driver's page one file, with its script and its style inside.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** @param {string} source */
async function bundle(source) {
  const { outputFiles } = await build({
    entryPoints: [source],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2020',
    logLevel: 'warning',
  });
  return outputFiles.map(({ text }) => text).join('');
}

export async function buildWebPage() {
  const script = await bundle('drivers/web/page/main.ts');
  const style = await bundle('drivers/web/page/style.css');
  const page = readFileSync('drivers/web/page.html', 'utf8')
    .replace('</style>', (end) => style + end)
    .replace('</script>', (end) => script + end);
  mkdirSync('dist/web', { recursive: true });
  writeFileSync('dist/web/page.html', page);
}
