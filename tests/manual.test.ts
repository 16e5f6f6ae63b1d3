import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import { ClientSettings } from '../clients/common/index.ts';
import { readMenu } from '../clients/lcdexec/menu-file.ts';
import { loadConfig } from '../clients/lcdproc/config.ts';
import { followDriverGuide } from './support/driver-guide.ts';
import { lcdconf } from './support/lcdconf.ts';
import { Rig } from './support/rig.ts';
import { ROOT, Sandbox } from './support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const filesIn = (folder: string, suffix: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(suffix))
    .map((name) => join(folder, name));
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = ['README.md', 'tests/conformance/README.md', ...filesIn('docs', '.md')];
const FENCE = /^( *)```(.*)\n([^]*?)^\1```$/gm;

const proseOf = (page: string) => read(page).replace(FENCE, '');
/** As GitHub makes them. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
const linksOf = (page: string) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('every page and picture is linked to', () => {
  const targets = PAGES.flatMap(linksOf).map(({ target }) => target);
  expect(
    [...filesIn('docs', '.md'), ...filesIn('docs', '.svg')].filter((file) => !targets.includes(file)),
  ).toEqual([]);
});

describe('the example in', () => {
  /** A plain `ini` block is an LCDd.conf. Others name their file after the `ini`. */
  const examples = (info: string) =>
    PAGES.flatMap((page) =>
      [...read(page).matchAll(FENCE)].filter((match) => match[2] === info).map((match) => [page, match[3]!]),
    );

  test.each([...examples('ini'), ['LCDd.conf', read('LCDd.conf')]])(
    '%s passes lcdconf check',
    async (_, text) => {
      // A section alone gets the Driver line that brings it into use.
      const driver = text.includes('[server]') ? undefined : /^\[(?!displayd|menu)(.*)\]/m.exec(text)?.[1];
      const withDriver = driver ? `[server]\nDriver=${driver}\n${text}` : text;
      // These two stand in for files that the reader makes or installs first.
      followDriverGuide(sandbox);
      sandbox.write('modules/serialVFD.so', '');
      const local = `[server]\nDriverPath=${sandbox.path('drivers')}\n${withDriver.replace(/^DriverPath=.*\n/m, '')}`;
      sandbox.write('LCDd.conf', local);
      const { status, out } = await lcdconf(sandbox, 'check');
      const expected = /: note: |does not exist|can connect|reach/;
      expect([status, out.filter((line) => !expected.test(line))]).toEqual([0, []]);
    },
  );

  test.each([
    ...examples('ini lcdproc.conf'),
    ...filesIn('packaging/examples', '.conf').map((file) => [file, read(file)]),
  ])('%s is a good lcdproc.conf', async (_, text) => {
    const { warnings } = await loadConfig({
      file: sandbox.write('lcdproc.conf', text),
      overrides: [],
      words: [],
    });
    expect(warnings).toEqual([]);
  });

  test.each(examples('ini lcdexec.conf'))('%s is a good lcdexec.conf', (_, text) => {
    const settings = new ClientSettings('lcdexec', sandbox.write('lcdexec.conf', text), []);
    expect(readMenu(settings)).not.toEqual([]);
    expect(settings.warnings).toEqual([]);
  });
});

test('the first conversation goes as the manual says', () => {
  const lines = read('docs/client-authors/first-conversation.md').match(/^[<>] .*/gm)!;
  const side = (sign: string) => lines.filter((line) => line.startsWith(sign)).map((line) => line.slice(2));
  const client = new Rig().connect();
  for (const command of side('>')) client.send(command);
  expect(client.lines).toEqual(side('<'));
});

test('the list of errors has each fixed text of a huh?', () => {
  const source = filesIn('server/protocol', '.ts').map(read).join('\n');
  const texts = [...source.matchAll(/huh\('(?!Usage)([^']+)'\)/g)].map(([, text]) => text!);
  expect(texts.length).toBeGreaterThan(15);
  expect(texts.filter((text) => !read('docs/client-authors/errors.md').includes(`\`${text}\``))).toEqual([]);
});
