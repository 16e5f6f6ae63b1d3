import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { ClientSettings } from '../../../clients/common/index.ts';
import { readMenu } from '../../../clients/lcdexec/menu-file.ts';
import { formatProblem } from '../../../shared/config/problem.ts';
import { seeded } from '../../support/property.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** Lines are separated by | here. */
function read(content: string | Buffer) {
  const file = sandbox.write('x.conf', typeof content === 'string' ? content.replaceAll('|', '\n') : content);
  const settings = new ClientSettings('lcdexec', file, []);
  return { menu: readMenu(settings), warnings: settings.warnings.map(formatProblem) };
}

const WITH_PARAMETER = '[MainMenu]|Entry=A|[A]|Exec=true|Parameter=P|[P]|';
const chain = (depth: number, entries: number) =>
  Array.from({ length: depth }, (_, n) => `[M${n}]|${`Entry=M${n + 1}|`.repeat(entries)}`).join('');

test.each([
  ['', 'x.conf: there is no menu; add [MainMenu]'],
  [
    '[MainMenu]|Entry=Rebot|[Reboot]|Exec=true',
    ':2: [Rebot] is not a section of the file; did you mean reboot?',
  ],
  ['[MainMenu]|Entry=A|[A]|DisplayName=x', ':2: [A] needs Exec='],
  ['[MainMenu]|Entry=A|[A]|Entry=mainmenu', ':4: [mainmenu] is inside itself: MainMenu > A > mainmenu'],
  ['[MainMenu]|Entry=A|[A]|Exec=true|Confirm=yse', ':5: Confirm must be yes or no, not "yse"'],
  ['[MainMenu]|Entry=A|[A]|Exec=true|Parameter=A', ':5: [A] is inside itself'],
  [WITH_PARAMETER, ':5: [P] has no Type='],
  [`${WITH_PARAMETER}Type=Dial`, ':7: Type must be Slider, Checkbox, Ring, Numeric, Alpha or IP'],
  [`[MainMenu]|Entry=M0|${chain(40, 1)}[M40]|Exec=true`, 'deeper than the limit of 28'],
  [`[MainMenu]|Entry=M0|${chain(25, 9)}[M25]|Exec=true`, 'limit of 1000 items'],
])('refuses file %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each([
  ['Parameter=P|[P]|Type=Ring', ':6: [P] is a Ring with nothing to choose'],
  ['Parameter=P|[P]|Type=Slider|MinValue=2000', ':6: [P] has MinValue 2000 above MaxValue 1000'],
  ['Parameter=P|[P]|Type=Numeric|Value=1,5', ':9: Value must be a whole number'],
  ['Parameter=P|[P]|Type=Alpha|MinLength=3|MaxLength=2', ':6: [P] has MinLength 3 above MaxLength 2'],
  ['Parameter="P=Q"|[P=Q]|Type=IP', ':6: [P=Q] cannot name a variable'],
])('%s leaves its command out, and the rest starts', (lines, cause) => {
  const { menu, warnings } = read(`[MainMenu]|Entry=A|Entry=B|[A]|Exec=true|${lines}|[B]|Exec=true`);
  expect(menu).toMatchObject([{ title: 'B' }]);
  expect(warnings).toEqual([expect.stringContaining(cause)]);
  expect(warnings[0]).toContain('[A] is left out of the menu');
});

test.each([
  ['Exec=""', { kind: 'command', exec: '' }, []],
  ['Exec=', { kind: 'command', exec: '' }, []],
  ['Type=Slider', { kind: 'parameter' }, [':2: no command gets the value of [A]']],
  [
    'Exec=x|Parameter=ip-addr|[ip-addr]|Type=IP',
    { parameters: [{ name: 'ip-addr' }] },
    [':5: a shell cannot read $ip-addr'],
  ],
  ['Exec=x|Parameter=B|[B]|Exec=y', { exec: 'x', parameters: [{ exec: 'y' }] }, []],
])("starts with %s, as LCDproc's lcdexec does", (lines, item, warnings) => {
  expect(read(`[MainMenu]|Entry=A|[A]|${lines}`)).toMatchObject({
    menu: [item],
    warnings: warnings.map((text) => expect.stringContaining(text)),
  });
});

test('warns once of what has no effect, also in a section that is used twice', () => {
  const { warnings } = read('[MainMenu]|Entry=A|Entry=B|[A]|Entry=B|Confirm=yes|[B]|Exec=true|Fedback=yes');
  expect(warnings).toEqual([
    expect.stringContaining(':6: Confirm has no effect, as Entry= makes [A] a menu'),
    expect.stringContaining(':9: unknown key Fedback in [B]; did you mean Feedback?'),
  ]);
});

test('a file from Windows reads like a clean one', () => {
  const clean = '[MainMenu]\nEntry=a\n[A]\nDisplayName="Café"\nExec="echo 1; echo \\"2\\""\nconfirm=Yes';
  const command = { title: 'Café', exec: 'echo 1; echo "2"', confirm: true, feedback: false };
  const windows = `\ufeff${clean.replaceAll('\n', '\r\n')}`;
  for (const bytes of [Buffer.from(clean), Buffer.from(windows), Buffer.from(windows, 'utf16le')]) {
    expect(read(bytes)).toMatchObject({ menu: [command], warnings: [] });
  }
});

test('any mix of lines gives a menu or an error that names the file', () => {
  const line = fc.constantFrom(
    ...'[A] [B] [P] Entry=A Entry=B Entry= Exec=x Exec=y Parameter=P Parameter=A Confirm=yes'.split(' '),
    ...'Type=Ring Type=Slider Type=Alpha Type=IP String=s Value=9 Value=on MaxValue=-1'.split(' '),
  );
  const property = fc.property(fc.array(line, { maxLength: 15 }), (lines) => {
    let result;
    try {
      result = read(['[MainMenu]', 'Entry=A', '[A]', ...lines].join('|'));
    } catch (error) {
      expect(error).toMatchObject({
        code: 'ERR_LCD_CONFIG',
        message: expect.stringMatching(/x\.conf:\d+: /),
      });
      return;
    }
    if (result.menu.length !== 1) expect(result.warnings.join()).toContain('[A] is left out');
  });
  fc.assert(property, seeded());
});

test.each([
  ['Type=Alpha|Value=/srv/share/tmp|MaxLength=10', 'longer than MaxLength 10'],
  ['Type=Numeric|Value=3600', 'outside MinValue and MaxValue; using 1000'],
  ['Type=Ring|String=wipe|String=keep|Value=2', 'count from 0 to 1'],
])('%s is not changed without a word', (keys, warning) => {
  expect(read(WITH_PARAMETER + keys).warnings).toEqual([expect.stringContaining(warning)]);
});
