// The cases of the commands that write. cases.test.ts says what the fields mean.
import { DROP_IN, TEXT } from './case-files.ts';

const latin1 = (text) => Buffer.from(text, 'latin1');

export const EDITS = [
  {
    name: 'a secret, a command and a path are replaced whole, and written as they were typed',
    file: '[server]\nDriverPath=/old/#1 # note\n[web]\nToken=#old\n[pipe]\nCommand=tee "a b"/#c\n',
    run: ['set', 'web.Token=#new', 'pipe.Command=tee "TV old"', 'server.DriverPath=/Cafe\u0301'],
    result:
      '[server]\nDriverPath="/Cafe\u0301" # note\n[web]\nToken="#new"\n[pipe]\nCommand="tee \\"TV old\\""\n',
    values: { 'web.Token': '#new', 'pipe.Command': 'tee "TV old"', 'server.DriverPath': '/Cafe\u0301' },
  },
  {
    name: 'a value changes and its line keeps its form',
    file: '# top\n[Server]\n\tport  =  1   ; note\nUser="nobody"\nWaitTime=# none\n',
    run: ['set', 'server.Port=2', 'server.User=root', 'server.WaitTime=3'],
    result: '# top\n[Server]\n\tport  =  2   ; note\nUser="root"\nWaitTime=3 # none\n',
    values: { 'server.Port': '2', 'server.User': 'root', 'server.WaitTime': '3' },
  },
  {
    name: 'only the first of a repeated key changes',
    file: '[server]\nPort=1\nPort=2\n',
    run: ['set', 'server.Port=3'],
    result: '[server]\nPort=3\nPort=2\n',
  },
  {
    name: 'a new key goes below its commented-out example',
    file: '[server]\n# Hello=what is shown first\n\n; Port=13666\n\n#Hello="a"\n#Hello="b"\n\nUser=nobody\n',
    run: ['set', 'server.port=1', 'server.Hello=c'],
    result:
      '[server]\n# Hello=what is shown first\n\n; Port=13666\nPort=1\n\n#Hello="a"\n#Hello="b"\nHello=c\n\nUser=nobody\n',
  },
  {
    name: "or else after the section's last key, spaced like it, and not below another section's example",
    file: '[server]\n  User = nobody\n\n#[displayd]\n#Port=7777\n\n## Text ##\n[text]\n',
    run: ['set', 'server.Port=1', 'text.Size=16 X 2'],
    result:
      '[server]\n  User = nobody\n  Port = 1\n\n#[displayd]\n#Port=7777\n\n## Text ##\n[text]\nSize=16x2\n',
  },
  {
    name: 'a new section goes at the end',
    file: '[server]\r\nPort=1',
    run: ['set', 'mtxorb.keymap_B=Up'],
    result: '[server]\r\nPort=1\r\n\r\n[MtxOrb]\r\nKeyMap_B=Up\r\n',
    values: { 'MtxOrb.KeyMap_b': 'Up' },
  },
  {
    name: 'a missing file is created',
    run: ['set', 'server.Driver=text'],
    err: ['created LCDd.conf'],
    result: TEXT,
  },
  {
    name: 'a value is quoted where it must be',
    file: '[server]\n',
    run: ['set', 'server.Hello= a#b', 'server.Hello=', 'server.Hello=say "x\\y"', 'server.Hello=a=b'],
    result: '[server]\nHello=" a#b"\nHello=""\nHello="say \\"x\\\\y\\""\nHello="a=b"\n',
    values: { 'server.Hello': [' a#b', '', 'say "x\\y"', 'a=b'] },
  },
  {
    name: '= replaces a list',
    file: '[server]\nHello=a\nPort=1\nHello=b\n',
    run: ['set', 'server.Hello=c'],
    result: '[server]\nHello=c\nPort=1\n',
  },
  {
    name: '+= appends to a list',
    file: '[server]\nHello=a\nPort=1\n',
    run: ['set', 'server.Hello+=b', 'server.Hello+=c'],
    result: '[server]\nHello=a\nHello=b\nHello=c\nPort=1\n',
  },
  {
    name: '+= keeps the default that was in effect',
    file: '[server]\n',
    run: ['set', 'server.Driver+=text'],
    result: '[server]\nDriver=curses\nDriver=text\n',
  },
  {
    name: 'unset takes every line of a key out and keeps comments',
    file: '[server]\nPort=1 # why\nDead=1\nPort=2\n',
    run: ['unset', 'server.Port', 'server.Dead', 'server.User'],
    result: '[server]\n# why\n',
    values: { 'server.Port': '13666' },
  },
  {
    name: 'a key changes in the file whose value is in effect',
    file: '[server]\nPort=1\n',
    files: { [DROP_IN]: '[server]\nPort=2\n' },
    run: ['set', 'server.Port=3'],
    err: [`changed the drop-in ${DROP_IN}`],
    changed: { [DROP_IN]: '[server]\nPort=3\n' },
    values: { 'server.Port': '3' },
  },
  {
    name: 'unset uncovers no earlier value',
    file: '[server]\nPort=1\n',
    files: { [DROP_IN]: '[server]\nPort=2\n' },
    run: ['unset', 'server.Port'],
    err: [`changed the drop-in ${DROP_IN}`],
    result: '[server]\n',
    changed: { [DROP_IN]: '[server]\n' },
  },
  {
    name: 'an ISO-8859-1 file stays one as far as it can',
    file: latin1('# café\n[server]\n'),
    run: ['set', 'server.Hello=é', 'server.Hello=€'],
    err: [/warning: Hello is not UTF-8/],
    result: Buffer.concat([latin1('# café\n[server]\nHello="é"\n'), Buffer.from('Hello="€"\n')]),
    values: { 'server.Hello': ['é', '€'] },
  },
  {
    name: 'a section is judged by the File that comes with it',
    file: '',
    run: ['set', 'server.Driver=left', 'left.size=8x1', 'left.File=text'],
    result: '[server]\nDriver=left\n\n[left]\nSize=8x1\nFile=text\n',
  },
  {
    name: "a C module's keys pass",
    file: '',
    files: { 'modules/glcd.so': '' },
    run: ['set', 'glcd.Any=thing'],
    result: '[glcd]\nAny=thing\n',
  },
  {
    name: "a driver is spelt as LCDproc's server needs it",
    file: `${TEXT}[MtxOrb]\nDevice=/dev/null\n`,
    run: ['set', 'server.Driver=mtxorb'],
    result: '[server]\nDriver=MtxOrb\n[MtxOrb]\nDevice=/dev/null\n',
  },
  {
    name: 'a new warning is shown',
    file: TEXT,
    run: ['set', 'server.Bind=*'],
    err: [/^LCDd.conf:3: warning: Bind=\* is open/],
    result: `${TEXT}Bind=*\n`,
  },
  {
    name: '--dry-run prints a diff',
    file: '[server]\r\nPort=1\r\n',
    run: ['set', '--dry-run', 'server.Port=2'],
    out: ['--- LCDd.conf', '+++ LCDd.conf', '@@ -1,2 +1,2 @@', ' [server]', '-Port=1', '+Port=2'],
  },
  {
    name: '--backup keeps the old file',
    file: TEXT,
    run: ['set', '--backup', 'server.Port=2'],
    result: `${TEXT}Port=2\n`,
    changed: { 'LCDd.conf.bak': TEXT },
  },
];

export const REFUSALS = [
  {
    name: 'every mistake is named, and the good value is not written either',
    file: TEXT,
    run: [
      'set',
      'server.WaitTime=3',
      'server.Port=99999',
      'text.Size=20by4',
      'server.Prot=1',
      'sever.Port=1',
      'server.Driver+=txet',
      'server.User=no-such-user',
    ],
    err: [
      /server.Port must be/,
      /text.Size must be/,
      /did you mean Port\?/,
      /unknown section sever; did you mean server\?/,
      /unknown driver txet/,
      /no user no-such-user/,
    ],
  },
  {
    name: 'appending to what is no list',
    file: TEXT,
    run: ['set', 'server.Port+=1'],
    err: [/server.Port is no list/],
  },
  {
    name: 'two values for what is no list',
    file: TEXT,
    run: ['set', 'server.Port=1', 'server.port=2'],
    err: [/server.Port is no list/],
  },
  {
    name: 'a deprecated key',
    file: TEXT,
    run: ['set', 'server.InitialBacklight=on'],
    err: [/deprecated; set Backlight$/],
  },
  { name: 'no value', file: TEXT, run: ['set', 'server.Port', '1'], err: [/"server.Port" has no value/] },
  {
    name: 'a key that would be another line',
    file: TEXT,
    run: ['set', 'keys.a\nb=c'],
    err: ['lcdconf: "a\\x0ab" cannot be a key\'s name'],
  },
  {
    name: 'a File that is not there',
    file: TEXT,
    run: ['set', 'text.File=gone'],
    err: [/unknown driver gone/],
  },
  {
    name: 'a bad size for the C twin of a built-in driver',
    file: '',
    files: { 'modules/hd44780.so': '' },
    run: ['set', 'hd44780.Size=20by4'],
    err: [/hd44780.Size must be/],
  },
  {
    name: 'unsetting a misspelt key',
    file: TEXT,
    run: ['unset', 'server.Drivr'],
    err: [/did you mean Driver\?/],
  },
  {
    name: 'a file with a syntax error',
    file: `${TEXT}[text\nSize=8x1\n`,
    run: ['set', 'server.Port=1'],
    err: [/^lcdconf: LCDd.conf:3: the section name has no closing/],
  },
  {
    name: 'a file that would grow past the limit',
    file: `${TEXT}${'#'.repeat(2 ** 20 - 24)}`,
    run: ['set', 'server.Port=1'],
    err: [/limit of 1 MiB/],
  },
];

const json = (data) => ({ 'in.json': JSON.stringify(data) });

export const IMPORTS = [
  {
    name: 'a bad value in an unused section is taken, with a warning',
    file: TEXT,
    files: { 'in.json': '{"curses": {"Size": "20by4"}}' },
    err: [/^LCDd.conf:5: warning: Size must be .*; \[curses\] is not in use/],
    result: `${TEXT}\n[curses]\nSize=20by4\n`,
  },
  {
    name: 'sets what is named, unsets null, and leaves what is the same in other words',
    file: `${TEXT}Foreground=on # mine\nUser=root\nPort=1\n`,
    files: json({
      server: { Foreground: true, User: null, Hello: ['a b', 1], autorotate: false },
      text: { Size: '8x2' },
    }),
    result: `${TEXT}Foreground=on # mine\nPort=1\nHello="a b"\nHello=1\nAutoRotate=no\n\n[text]\nSize=8x2\n`,
  },
  {
    name: 'takes a dead key with a warning',
    file: TEXT,
    files: json({ server: { Dead: 1 }, never: { A: 1 } }),
    err: [/warning: unknown key Dead/],
    result: `${TEXT}Dead=1\n\n[never]\nA=1\n`,
  },
  {
    name: 'reads UTF-16',
    file: TEXT,
    files: { 'in.json': Buffer.from('\ufeff{"server":{"Hello":"é"}}', 'utf16le') },
    result: `${TEXT}Hello="é"\n`,
  },
  {
    name: 'refuses a bad value',
    file: TEXT,
    files: json({ server: { WaitTime: 3, Port: 99999 } }),
    status: 1,
    err: [/^lcdconf: \[server\] Port must be/],
  },
  {
    name: 'refuses a list for what is none',
    file: TEXT,
    files: json({ server: { Port: [1, 2] } }),
    status: 1,
    err: [/server.Port is no list/],
  },
  {
    name: 'refuses too many keys',
    file: TEXT,
    files: json({ keys: { ...Array(2001).fill('A') } }),
    status: 1,
    err: [/limit of 2000 keys/],
  },
  {
    name: 'refuses another shape',
    file: TEXT,
    files: json({ server: { Port: {} } }),
    status: 1,
    err: [/in.json: server.Port must be text/],
  },
  {
    name: 'refuses a name that a file cannot hold',
    file: TEXT,
    files: json({ 'a]\n[b': { A: 1 } }),
    status: 1,
    err: [/cannot be a section's name/],
  },
  {
    name: 'refuses what is not JSON',
    file: TEXT,
    files: { 'in.json': TEXT },
    status: 1,
    err: [/in.json is not JSON/],
  },
];

export const MIGRATIONS = [
  { name: 'a current file stays', file: `${TEXT}Dead=1\n` },
  {
    name: 'deprecated keys are renamed and obsolete ones commented out',
    file: `${TEXT} InitialBacklight = off # dark\nBacklightBrightness=255\nInitialBacklight=on\n`,
    out: [
      'LCDd.conf:3: renamed InitialBacklight to Backlight',
      'LCDd.conf:4: commented out BacklightBrightness, which is obsolete',
      'LCDd.conf:5: commented out InitialBacklight, as Backlight has taken its place',
    ],
    result: `${TEXT} Backlight = off # dark\n#BacklightBrightness=255\n#InitialBacklight=on\n`,
    values: { 'server.Backlight': 'off' },
  },
  {
    name: 'a successor that is set wins, also from another file',
    file: `${TEXT}InitialHeartbeat=on\n`,
    files: { [DROP_IN]: '[server]\nHeartbeat=off\nInitialHeartbeat=on\n' },
    out: [/^LCDd.conf:3: commented out/, /^LCDd.conf.d\/local.conf:3: commented out/],
    err: [`changed the drop-in ${DROP_IN}`],
    result: `${TEXT}#InitialHeartbeat=on\n`,
    changed: { [DROP_IN]: '[server]\nHeartbeat=off\n#InitialHeartbeat=on\n' },
  },
  {
    name: 'CFontz633 becomes CFontzPacket, whose example section makes way',
    file: '[server]\nDriver=CFontz633\n[CFontz633]\nDevice=/dev/a\n[CFontzPacket]\n# Model\nModel=635\n',
    files: { 'modules/CFontzPacket.so': '' },
    out: ['LCDd.conf:2: replaced the driver CFontz633 with CFontzPacket'],
    err: [/note: CFontzPacket runs LCDproc's C module/],
    result:
      '[server]\nDriver=CFontzPacket\n[CFontzPacket]\nDevice=/dev/a\nModel=633\n#[CFontzPacket]\n# Model\n#Model=635\n',
    values: { 'CFontzPacket.Model': '633', 'CFontzPacket.Device': '/dev/a' },
  },
  {
    name: 'CFontz633 keeps its section beside a CFontzPacket that is in use',
    file: '[server]\nDriver=CFontzPacket\nDriver=CFontz633\n[CFontz633]\nDevice=/dev/a\n',
    files: { 'modules/CFontzPacket.so': '' },
    out: [/^LCDd.conf:3: replaced the driver/],
    err: [/note: CFontz633 runs LCDproc's C module modules\/CFontzPacket.so/],
    result:
      '[server]\nDriver=CFontzPacket\nDriver=CFontz633\n[CFontz633]\nDevice=/dev/a\nFile=CFontzPacket\nModel=633\n',
  },
];
