// The cases of `lcdconf check`. cases.test.ts says what the fields mean.
import { DROP_IN, TEXT } from './case-files.ts';

export const CHECKS = [
  {
    name: 'a secret or a command that needs quotes',
    file: '[server]\nDriver=web\nDriver=pipe\n[web]\nToken=#Zx81kqPw77aa0Lm3\n[pipe]\nCommand=tee a ; b\n',
    status: 1,
    out: [
      /^LCDd.conf:5: warning: Token includes the # .* write Token="THE SECRET"/,
      /^LCDd.conf:7: error: Command has a ; .* write Command="tee a ; b"/,
    ],
  },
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
    name: 'a backlight on the line of another pin',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\nBacklight=external\npin_RS=17\n',
    status: 1,
    out: ['LCDd.conf:6: error: pin_RS and pin_BL are both 17, and must differ'],
  },
  {
    name: 'the pin of a backlight that is not switched',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\npin_BL=7\n',
    out: ['LCDd.conf:5: warning: pin_BL has no effect with Backlight=no'],
  },
  {
    name: 'a switched backlight with no pin, of which only the driver warns',
    file:
      '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=gpiod\ngpiochip=/dev/null\nBacklight=yes\n' +
      'pin_RS=1\npin_EN=2\npin_D4=3\npin_D5=4\npin_D6=5\npin_D7=6\n',
    status: 0,
    out: [],
  },
  {
    name: 'a command whose program is an empty word',
    file: `[server]\nDriver=pipe\n[pipe]\nCommand="'' -v"\n`,
    status: 1,
    out: [/^LCDd.conf:4: error: Command must be a program/],
  },
  {
    name: 'a page that is open with no Token',
    file: '[server]\nDriver=web\n[web]\nBind=*\n',
    status: 1,
    out: ['LCDd.conf:4: error: Bind=* is open to the network, which needs a Token'],
  },
  { name: 'a page that is open with a Token', file: '[server]\nDriver=web\n[web]\nBind=*\nToken=x\n' },
  { name: 'a page on the loopback interface', file: '[server]\nDriver=web\n[web]\nBind=lo\n' },
  {
    name: "a page on an address that is not this machine's",
    file: '[server]\nDriver=web\n[web]\nBind=2001:db8::7\nToken=x\n',
    out: ['LCDd.conf:4: warning: Bind=2001:db8::7 is the address of no interface that is up on this machine'],
  },
  {
    name: 'drivers that only take keys',
    file: '[server]\nDriver=joy\n[joy]\nDevice=/dev/null\n',
    status: 1,
    out: [/^LCDd.conf:2: error: no driver can show anything/],
  },
  {
    name: 'a driver that runs once, named in two sections',
    file: `${TEXT}Driver=b\n[b]\nFile=text\n`,
    status: 1,
    out: [/^LCDd.conf:3: error: b: its module can run only once/],
  },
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
    out: [
      "LCDd.conf:2: note: glcd runs LCDproc's C module modules/glcd.so, whose keys are checked only in part",
    ],
  },
  {
    name: 'a C module that takes over from a built-in driver',
    file: '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=lcd2usb\nPort=0x378\nSpeed=\nftdi_mode=8\n',
    files: { 'modules/hd44780.so': '' },
    out: [/^LCDd.conf:2: note: hd44780 runs LCDproc's C module modules\/hd44780.so.*ConnectionType=lcd2usb/],
  },
  {
    name: 'what no C module could read',
    file: '[server]\nDriver=hd44780\nDriver=glcd\n[hd44780]\nDelayMult=much\n[glcd]\nSize=128by64\n',
    files: { 'modules/hd44780.so': '', 'modules/glcd.so': '' },
    status: 1,
    out: [/:2: note/, /:3: note/, /:5: error: DelayMult must be a whole number/, /:7: error: Size must be/],
  },
  ...[
    ['User=54321', /:3: error: there is no user 54321/],
    ['Bind=1:2:3', /:3: error: Bind must be/],
    ['Bind=1::2::3', /:3: error: Bind=1::2::3 is no address/],
    ['Bind=192.0.2.77', /:3: error: Bind=192.0.2.77 is the address of no interface/],
    ['Bind=localhost\n[displayd]\nEnable=yes\nPort=13666', /:6: error: .* both listen on port 13666/],
    ['Driver=web\nPort=13667', /:4: error: \[server\] and \[web\] cannot both listen/],
    [
      'Driver=hd44780\n[hd44780]\nConnectionType=raspberrypi\npin_RS=8',
      /:6: error: pin_RS and pin_EN are both 8/,
    ],
  ].map(([lines, error]) => ({
    name: `what cannot start: ${JSON.stringify(lines)}`,
    file: `${TEXT}${lines}\n`,
    status: 1,
    out: [error],
  })),
  {
    name: 'one port on two addresses',
    file: `${TEXT}[displayd]\nEnable=yes\nBind=127.0.0.2\nPort=13666\n`,
  },
  {
    name: 'a name that is no interface',
    file: `${TEXT}Bind=eht0\n`,
    out: [/:3: warning: Bind=eht0 is no interface that is up/],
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
