// The cases of the commands that write nothing. cases.test.ts says what the fields mean.
const TEXT = '[server]\nDriver=text\n';
const DROP_IN = 'LCDd.conf.d/local.conf';

export const CHECKS = [
  {
    name: 'a good file, with anything in its unused sections',
    file: `${TEXT}[MtxOrb]\nSize=big\n[never]\nA=1\n`,
  },
  {
    name: 'every problem at once, in the order of the lines',
    file: `${TEXT}Port=99999\nWaitTme=5\nHello="open\nBacklight=dim\n[text]\nSize=20by4\n`,
    status: 1,
    out: [
      'LCDd.conf:3: error: Port must be a whole number from 1 to 65535, not "99999"',
      'LCDd.conf:4: warning: unknown key WaitTme in [server]; did you mean WaitTime?',
      'LCDd.conf:5: error: a quote in the value of Hello is left open; add the closing "',
      'LCDd.conf:6: error: Backlight must be on, off or open, not "dim"',
      /^LCDd.conf:8: error: Size must be columns x rows/,
    ],
  },
  {
    name: 'an unknown driver',
    file: '[server]\nDriver=hd4470\n',
    status: 1,
    out: [/^LCDd.conf:2: error: unknown driver hd4470; did you mean hd44780\?/],
  },
  {
    name: 'a File that is not there',
    file: `${TEXT}[text]\nFile=gone\n`,
    status: 1,
    out: [/^LCDd.conf:4: error: unknown driver gone/],
  },
  {
    name: 'an unknown user',
    file: `${TEXT}User=no-such-user\n`,
    status: 1,
    out: ['LCDd.conf:3: error: there is no user no-such-user on this machine'],
  },
  {
    name: 'keys that the ConnectionType ignores, good or bad',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\nPort=0x378\nSpeed=fast\nDevice=/dev/gone\npin_RS=5\n',
    out: ['5: warning: Port', '6: warning: Speed', '7: warning: Device'].map(
      (start) => `LCDd.conf:${start} has no effect with ConnectionType=raspberrypi`,
    ),
  },
  {
    name: 'a key that the driver needs',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice=/dev/null\n',
    status: 1,
    out: [/^LCDd.conf:3: error: hd44780.Port must be set\. The I2C address/],
  },
  {
    name: "a parallel port's address on an I2C bus",
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice=/dev/null\nPort=0x378\n',
    status: 1,
    out: [/^LCDd.conf:6: error: Port must be/],
  },
  {
    name: 'a page that is open with no Token',
    file: '[server]\nDriver=web\n[web]\nBind=*\n',
    status: 1,
    out: ['LCDd.conf:4: error: Bind=* is open to the network, which needs a Token'],
  },
  { name: 'a page that is open with a Token', file: '[server]\nDriver=web\n[web]\nBind=*\nToken=x\n' },
  {
    name: 'repeats',
    file: `${TEXT}Port=1\nPort=2\nHello=a\nHello=b\nDriver=TEXT\n`,
    out: [
      'LCDd.conf:4: warning: Port has no effect here: its first value, on line 3, wins',
      /^LCDd.conf:7: \w+: the driver TEXT is named more than once/,
    ],
  },
  {
    name: 'too few menu keys',
    file: `${TEXT}[menu]\nMenuKey=A\nDownKey=B\n`,
    out: ['LCDd.conf:3: warning: too few keys to work the menu; set EnterKey'],
  },
  { name: 'three menu keys', file: `${TEXT}[menu]\nMenuKey=A\nDownKey=B\nEnterKey=C\n` },
  {
    name: 'a missing device',
    file: '[server]\nDriver=MtxOrb\nDriver=linux_input\n[MtxOrb]\nDevice=/dev/no-such-port\n[linux_input]\nDevice=Some Keyboard\n',
    out: ['LCDd.conf:5: warning: the device /dev/no-such-port does not exist; LCDd will wait for it'],
  },
  {
    name: 'a Bind that is open to the network',
    file: `${TEXT}Bind=0.0.0.0\n[displayd]\nEnable=yes\nBind=*\n`,
    out: [
      /^LCDd.conf:3: warning: Bind=0.0.0.0 is open to the network/,
      /^LCDd.conf:6: warning: Bind=\* is open/,
    ],
  },
  { name: 'a Bind on loopback, or of a protocol that is off', file: `${TEXT}Bind=::1\n[displayd]\nBind=*\n` },
  {
    name: 'one port for both protocols',
    file: `${TEXT}Port=7777\n[displayd]\nEnable=yes\n`,
    status: 1,
    out: [/^LCDd.conf:3: error: .* both listen on port 7777/],
  },
  {
    name: 'a misspelt section and a misplaced key',
    file: `${TEXT}PermissiveGoto=yes\n[txet]\nSize=16x2\n`,
    out: [
      'LCDd.conf:3: warning: unknown key PermissiveGoto in [server]; it belongs in [menu]',
      'LCDd.conf:4: warning: nothing reads [txet]; did you mean [text]?',
    ],
  },
  {
    name: 'a C module, which is not loaded and whose keys pass',
    file: '[server]\nDriver=glcd\n[glcd]\nAnything=goes\n',
    files: { 'modules/glcd.so': 'not a library' },
    out: ["LCDd.conf:2: note: glcd runs LCDproc's C module modules/glcd.so, whose keys are not checked"],
  },
  {
    name: 'a C module that takes over from a built-in driver',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=lcd2usb\nDelayMult=much\n',
    files: { 'modules/hd44780.so': '' },
    out: [/^LCDd.conf:2: note: hd44780 runs LCDproc's C module modules\/hd44780.so.*ConnectionType=lcd2usb/],
  },
  {
    name: 'a connection that nothing serves',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=lcd2usb\n',
    status: 1,
    out: [/^LCDd.conf:2: error: .*lcd2usb.*not installed/],
  },
  {
    name: 'what migrate would mend',
    file: '[server]\nDriver=CFontz633\nInitialHeartbeat=on\n',
    status: 1,
    out: [
      /:2: error: the driver CFontz633 is now part of CFontzPacket; lcdconf migrate/,
      /:3: warning: InitialHeartbeat is deprecated.*lcdconf migrate/,
    ],
  },
  {
    name: 'a drop-in',
    file: TEXT,
    files: { [DROP_IN]: '[server]\nPort=\x1b[2J\n' },
    status: 1,
    out: [/^LCDd.conf.d\/local.conf:2: error: .* not "\\x1b\[2J"$/],
  },
  { name: 'a missing file', status: 1, err: ['lcdconf: cannot read LCDd.conf: it does not exist'] },
];

export const QUERIES = [
  {
    name: 'get gives the value in effect',
    file: `${TEXT}Port=1\nPort=2\nUser=a\nHello=" a b"\nHello=\nHello="c\\nd"\n[hd44780]\nConnectionType=i2c\nPort=0x27\n`,
    files: { [DROP_IN]: '[server]\nUser=b\n' },
    run: ['get', 'SERVER.port'],
    out: ['1'],
    values: {
      'server.User': 'b',
      'server.Hello': [' a b', '', 'c\\x0ad'],
      'server.AutoRotate': 'yes',
      'text.Size': '20x4',
      'hd44780.Port': '0x27',
      'hd44780.Device': '/dev/i2c-0',
    },
  },
  {
    name: 'get gives the default for a bad value',
    file: '[server]\nWaitTime=x\n',
    run: ['get', 'server.WaitTime'],
    out: ['4'],
    err: [/^LCDd.conf:2: warning: server.WaitTime must be/],
  },
  {
    name: 'get gives nothing for a bad value that stops the server',
    file: '[server]\nPort=x\n',
    run: ['get', 'server.Port'],
    status: 1,
    err: [/^lcdconf: LCDd.conf:2: server.Port must be/],
  },
  {
    name: 'get of a key with no value',
    file: TEXT,
    run: ['get', 'menu.LeftKey'],
    status: 1,
    err: ['lcdconf: menu.LeftKey is not set and has no default'],
  },
  {
    name: 'get of an unknown key',
    file: TEXT,
    run: ['get', 'server.Prot'],
    status: 1,
    err: ['lcdconf: unknown key Prot in [server]; did you mean Port?'],
  },
  {
    name: 'get without a section',
    file: TEXT,
    run: ['get', 'menukey'],
    status: 1,
    err: [/write section.Key, such as menu.MenuKey$/],
  },
  {
    name: 'get in a section that no driver reads',
    file: '[never]\nA=1\n',
    run: ['get', 'never.a'],
    out: ['1'],
  },
  {
    name: 'describe a key',
    file: '[server]\nTitleSpeed=2\n',
    run: ['describe', 'server.titlespeed'],
    out: [
      'server.TitleSpeed',
      /long title/,
      '  type:    a whole number from 0 to 10',
      '  default: 10',
      '  set to:  2 (LCDd.conf:2)',
    ],
  },
  {
    name: 'describe a section',
    file: '',
    run: ['describe', 'keys'],
    out: ['[keys]', /Renames keys/, '', 'keys.*', /Up=A/, '  type:    the name of a key', '  default: none'],
  },
  {
    name: 'describe an unknown section',
    file: '',
    run: ['describe', 'mtxorbit'],
    status: 1,
    err: [/did you mean MtxOrb\?$/],
  },
  {
    name: 'search in names',
    file: '',
    run: ['search', 'TITLESP'],
    out: ['server.TitleSpeed=10', /long title/],
  },
  {
    name: 'search in help',
    file: '',
    run: ['search', 'beating heart'],
    out: ['server.Heartbeat=open', /beating heart/],
  },
  {
    name: 'search in values',
    file: '[server]\nHello="a zebra"\n[never]\nA=Zebra\n',
    run: ['search', 'zebra'],
    out: ['server.Hello="a zebra"', /One row/, 'never.A=Zebra'],
  },
  { name: 'search in vain', file: '', run: ['search', 'zebra'], status: 1, err: [/no key has "zebra"/] },
  {
    name: 'audit lists what differs from the defaults, and which file set it',
    file: `${TEXT}Port=0x3562\nAutoRotate=on\nWaitTime=9\nTitleSpeed=bad\nDead=1\nHello="a b"\nHello=c\n[MtxOrb]\nSpeed=9600\n`,
    files: { [DROP_IN]: '[server]\nWaitTime=7\n' },
    run: ['audit'],
    out: [
      'LCDd.conf:2: server.Driver=text (default curses)',
      'LCDd.conf.d/local.conf:2: server.WaitTime=7 (default 4)',
      'LCDd.conf:8: server.Hello="a b" c',
    ],
  },
  {
    name: 'export',
    file: `${TEXT}port=1\nport=2\nForeground=on\n[hd44780]\nPort=0x27\n[never]\nA=1\nB=2\nB=3\n`,
    files: { [DROP_IN]: '[server]\nWaitTime=2.5\n' },
    run: ['export'],
    out: JSON.stringify(
      {
        server: { Driver: ['text'], Port: 1, Foreground: true, WaitTime: 2.5 },
        hd44780: { Port: '0x27' },
        never: { A: '1', B: ['2', '3'] },
      },
      null,
      2,
    ).split('\n'),
  },
  {
    name: 'an unknown command',
    file: '',
    run: ['chek'],
    status: 1,
    err: [/^lcdconf: Unknown argument: chek; see lcdconf --help$/],
  },
  {
    name: 'get says when it guessed the encoding',
    file: Buffer.from('[server]\nHello=é', 'latin1'),
    run: ['get', 'server.Hello'],
    out: ['é'],
    err: [/^LCDd.conf:2: warning: Hello is not UTF-8/],
  },
  {
    name: 'export says when it guessed the encoding',
    file: Buffer.from('[a]\nb=é', 'latin1'),
    run: ['export'],
    out: ['{', '  "a": {', '    "b": "é"', '  }', '}'],
    err: [/^LCDd.conf:2: warning: b is not UTF-8/],
  },
  { name: 'the wizard without a terminal', file: '', run: ['wizard'], status: 1, err: [/needs a terminal/] },
];
