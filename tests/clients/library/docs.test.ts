import { afterEach, expect, test } from '@jest/globals';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import { choose, step } from '../support/menu-walk.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const blocks = (page: string, language: string) =>
  [...readFileSync(`${ROOT}docs/${page}`, 'utf8').matchAll(/^```(\w+)[^\n]*\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]!);
const [clock, memory, menu, displayd] = blocks('client-authors/client-library.md', 'js');

/** Makes the sandbox a project that has our package, with none of its sources or dependencies. */
function install() {
  for (const path of ['package.json', 'dist/lib', 'dist/chunks']) {
    cpSync(ROOT + path, sandbox.path(`node_modules/lcdproc-ts/${path}`), { recursive: true });
  }
}

function run(example: string, port: number) {
  install();
  const file = sandbox.write('example.mjs', example.replace(/port: \d+/, `port: ${port}`));
  return sandbox.spawn(process.execPath, [file]);
}

test('the page names all that the library exports', () => {
  const page = readFileSync(`${ROOT}docs/client-authors/client-library.md`, 'utf8');
  const lists = readFileSync(`${ROOT}clients/library/index.ts`, 'utf8').match(/\{[^}]*\}/g)!;
  const names = lists.join().match(/\b(?!type\b)\w+/g)!;
  expect(names).toContain('connect');
  expect(names.filter((name) => !new RegExp(`\`(new |await )?${name}\\b`).test(page))).toEqual([]);
});

test('the clock has ten lines, and ticks', async () => {
  expect(clock!.trimEnd().split('\n')).toHaveLength(10);
  const server = await startServer(sandbox);
  run(clock!, server.port);
  const [, first] = await server.shows(/^## Clock #+\n\d\d:\d\d:\d\d/);
  await until(() => server.frame[1] !== first);
});

test('the example of draw shows its bar', async () => {
  const server = await startServer(sandbox);
  run(memory!, server.port);
  expect((await server.shows(/## Memory #+\n\[/))[1]).toMatch(/^\[-* *\]$/);
});

test('the example of a menu reports its slider', async () => {
  const server = await startServer(sandbox, { keys: true });
  const program = run(menu!, server.port);
  await server.shows('## Sound');
  await choose(server, 'Volume');
  server.press('Up');
  expect(await until(() => program.stdout || undefined)).toBe('volume 45\n');
});

test('the example of the writer ends, and its window stays', async () => {
  const port = await freePort();
  const server = await startServer(sandbox, { config: `[displayd]\nEnable=yes\nPort=${port}` });
  expect(await run(displayd!, port).exited).toBe(0);
  await server.shows('Now playing');
});

test("lcdexec's first menu says hello", async () => {
  const server = await startServer(sandbox, { keys: true });
  const file = sandbox.write('hello.conf', blocks('owners/lcdexec.md', 'ini')[0]!);
  const program = sandbox.command('clients/lcdexec', ['-f', '-c', file, '-p', `${server.port}`]);
  await step(server, 'Escape');
  await choose(server, 'lcdexec', 'Say hello', 'WHO', 'Apply!', 'Yes');
  await server.shows('succeeded');
  expect(await until(() => program.stdout || undefined)).toBe('Hello, cellar\n');
});

test('the types pass the examples and catch mistakes, in a project outside the package', async () => {
  const tsc = async (...args: string[]) => {
    const program = sandbox.spawn(process.execPath, [`${ROOT}node_modules/typescript/bin/tsc`, ...args]);
    expect([await program.exited, program.stdout]).toEqual([0, '']);
  };
  install();
  await tsc(
    '-p',
    `${ROOT}tsconfig.types.json`,
    '--outDir',
    sandbox.path('node_modules/lcdproc-ts/dist/types'),
  );
  mkdirSync(sandbox.path('node_modules/@types'));
  symlinkSync(`${ROOT}node_modules/@types/node`, sandbox.path('node_modules/@types/node'));
  [clock, memory, menu, displayd].forEach((example, index) => sandbox.write(`${index}.mts`, example!));
  sandbox.write(
    'mistakes.mts',
    `import { Client, type CommandError, type Widget } from 'lcdproc-ts/client';
    const lcd = new Client({ host: process.env.HOST });
    export const inferred = (error: CommandError) => [error.kind, bar.values] as const;
    export const box = lcd.addScreen().add('scroller', { left: 1, top: 1, right: 2, bottom: 1, text: '' }).values;
    const bar: Widget<'hbar'> = lcd.addScreen().add('hbar', { x: 1, y: 1, pixels: 1 });
    lcd.menu.add('checkbox', { text: '' }).on('change', (value) => value satisfies 'on' | 'off' | 'gray');
    // @ts-expect-error
    bar.set({ text: '' });
    // @ts-expect-error
    lcd.addScreen().draw([{ type: 'icon', x: 1, y: 1, icon: 'SMILE' }]);
    // @ts-expect-error
    lcd.menu.add('slider', { text: '' }).on('change', (value) => value.length);
    // @ts-expect-error
    lcd.menu.add('action', { text: '' }).add('action', { text: '' });`,
  );
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    declaration: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    noEmit: true,
  };
  await tsc('-p', sandbox.write('tsconfig.json', JSON.stringify({ compilerOptions })));
}, 180_000);
