import { BIND } from '../../shared/addresses.ts';
import { type ConfigOf, type KeySpec, defineSchema } from '../../shared/config/schema.ts';
import { PRIORITIES } from '../../shared/wire/priority.ts';

export const DEFAULT_CONFIG_FILE = '/etc/LCDd.conf';

const bind = {
  ...BIND,
  needsRestart: true,
  help: 'The address to listen on. Use * for every interface. There are no passwords, so anybody who can connect can draw.',
} as const satisfies KeySpec;

const port = {
  type: 'integer',
  min: 1,
  max: 65535,
  strict: true,
  needsRestart: true,
  help: 'The TCP port to listen on.',
} as const satisfies KeySpec;

export const serverSchema = defineSchema({
  help: 'The server itself.',
  keys: {
    Driver: {
      type: 'string',
      pattern: /\S/,
      expected: 'the name of a driver',
      list: true,
      default: 'curses',
      replacedValues: { cfontz633: { value: 'CFontzPacket', keys: { Model: '633' } } },
      important: true,
      needsRestart: true,
      help: 'A driver to load, which is also the name of its section. The first output driver sets the size.',
    },
    DriverPath: {
      type: 'string',
      kind: 'path',
      needsRestart: true,
      help: "A folder with more drivers, ours or LCDproc's C modules. Built-in drivers are found without it.",
    },
    Bind: { ...bind, important: true },
    Port: { ...port, default: 13666 },
    User: {
      type: 'string',
      pattern: /^[^\s:-][^\s:]*$/,
      expected: 'the name of a user',
      default: 'nobody',
      strict: true,
      needsRestart: true,
      help: 'The user to run as. A server started as root opens its port and devices first.',
    },
    Foreground: {
      type: 'boolean',
      default: false,
      needsRestart: true,
      help: 'Stay in the foreground instead of becoming a daemon.',
    },
    ReportLevel: {
      type: 'integer',
      min: 0,
      max: 5,
      default: 2,
      help: 'How much to log: 0 critical, 1 error, 2 warning, 3 notice, 4 info, 5 debug.',
    },
    ReportToSyslog: { type: 'boolean', default: false, help: 'Log to syslog instead of standard error.' },
    Hello: {
      type: 'string',
      list: true,
      help: 'One row of the message shown until the first client connects.',
    },
    GoodBye: { type: 'string', list: true, help: 'One row of the message left on the display at exit.' },
    FrameInterval: {
      type: 'integer',
      min: 1000,
      max: 60_000_000,
      default: 125_000,
      help: 'The length of a frame in microseconds. Animations, durations and timeouts count in frames.',
    },
    WaitTime: {
      type: 'number',
      min: 0,
      floor: 2,
      default: 4,
      help: 'Seconds for which a screen is shown, unless it sets its own duration. Less than 2 counts as 2.',
    },
    AutoRotate: {
      type: 'boolean',
      default: true,
      help: 'Let screens take turns. ToggleRotateKey switches this.',
    },
    ServerScreen: {
      type: 'three-way',
      third: 'blank',
      default: 'on',
      help: "When to show the server's own screen. on gives it a turn of one second. off shows it only while there is no other screen. blank is like off, but the screen is empty.",
    },
    Backlight: {
      type: 'three-way',
      third: 'open',
      default: 'open',
      help: 'Keep the backlight on or off. With open, the clients decide.',
    },
    BacklightTimeout: {
      type: 'number',
      min: 0,
      default: 0,
      help: 'Turn the backlight off after this many seconds without a key press. 0 is never. A key or an alert turns it on again.',
    },
    QuietHours: {
      type: 'string',
      pattern: /^((([01]?\d|2[0-3]):[0-5]\d|24:00) *[-–] *(([01]?\d|2[0-3]):[0-5]\d|24:00))?$/,
      expected: 'two times of day, such as 23:00-07:00',
      help: 'Turn the backlight off for the night, between two local times such as 23:00-07:00. An alert turns it on. A key turns it on for a minute, or for BacklightTimeout.',
    },
    Heartbeat: {
      type: 'three-way',
      third: 'open',
      default: 'open',
      help: 'Show or hide the beating heart in the top right corner. With open, the clients decide.',
    },
    TitleSpeed: {
      type: 'integer',
      min: 0,
      max: 10,
      default: 10,
      help: 'How fast a long title slides. With 0, it is cut off.',
    },
    Encoding: {
      type: 'choice',
      values: ['auto', 'latin1', 'utf8'],
      aliases: { 'utf-8': 'utf8', 'iso-8859-1': 'latin1' },
      default: 'auto',
      help: "How to read clients' text. auto is UTF-8 where that is valid, else ISO-8859-1. latin1 suits clients that send a display's ROM codes.",
    },
    MaxClients: {
      type: 'integer',
      min: 1,
      default: 1000,
      help: 'How many clients may be connected at once.',
    },
    PaceBusyClients: {
      type: 'boolean',
      default: true,
      help: 'Slow down a client that has not paused for five seconds, to about 100 commands a second. This saves CPU.',
    },
    ToggleRotateKey: {
      type: 'string',
      default: 'Enter',
      help: 'The key that stops and starts the rotation.',
    },
    PrevScreenKey: { type: 'string', default: 'Left', help: 'The key that shows the previous screen.' },
    NextScreenKey: { type: 'string', default: 'Right', help: 'The key that shows the next screen.' },
    ScrollUpKey: { type: 'string', default: 'Up', help: 'The key that scrolls a tall screen up.' },
    ScrollDownKey: { type: 'string', default: 'Down', help: 'The key that scrolls a tall screen down.' },
    InitialBacklight: {
      type: 'three-way',
      third: 'open',
      status: 'deprecated',
      replacedBy: 'Backlight',
      help: 'The backlight at start, in LCDproc 0.4.',
    },
    InitialHeartbeat: {
      type: 'three-way',
      third: 'open',
      status: 'deprecated',
      replacedBy: 'Heartbeat',
      help: 'The heartbeat at start, in LCDproc 0.4.',
    },
    BacklightBrightness: {
      type: 'integer',
      status: 'obsolete',
      help: "Set Brightness in the driver's section.",
    },
    BacklightOffBrightness: {
      type: 'integer',
      status: 'obsolete',
      help: "Set OffBrightness in the driver's section.",
    },
  },
});

export const menuSchema = defineSchema({
  help: 'The keys that work the menu. MenuKey, EnterKey and one of UpKey and DownKey are enough.',
  keys: {
    MenuKey: {
      type: 'string',
      important: true,
      suggested: 'Escape',
      help: 'The key that opens the menu, goes back and cancels.',
    },
    EnterKey: {
      type: 'string',
      important: true,
      suggested: 'Enter',
      help: 'The key that chooses an item and confirms a value.',
    },
    UpKey: {
      type: 'string',
      important: true,
      suggested: 'Up',
      help: 'The key that moves up, or raises a value.',
    },
    DownKey: {
      type: 'string',
      important: true,
      suggested: 'Down',
      help: 'The key that moves down, or lowers a value.',
    },
    LeftKey: { type: 'string', help: 'The key that moves left in an editor.' },
    RightKey: { type: 'string', help: 'The key that moves right in an editor. Without it, EnterKey does.' },
    PermissiveGoto: { type: 'boolean', default: false, help: "Let a client open other clients' menu items." },
  },
});

export const keysSchema = defineSchema({
  help: 'Renames keys from any driver, before anything else sees them.',
  keys: {
    '*': {
      type: 'string',
      pattern: /\S/,
      expected: 'the name of a key',
      help: 'Up=A makes the key that a driver calls Up arrive as A.',
    },
  },
});

export const displaydSchema = defineSchema({
  help: 'A second, simpler protocol, with named windows of lines.',
  keys: {
    Enable: { type: 'boolean', default: false, needsRestart: true, help: 'Listen for displayd clients.' },
    Bind: bind,
    Port: { ...port, default: 7777 },
    Priority: {
      type: 'choice',
      values: PRIORITIES,
      default: 'info',
      help: 'The priority of the active window among the other screens.',
    },
    AllowQuit: { type: 'boolean', default: false, help: 'Let the quit command stop the server.' },
  },
});

/** The sections that belong to no driver. */
export const CORE_SCHEMAS = {
  server: serverSchema,
  menu: menuSchema,
  keys: keysSchema,
  displayd: displaydSchema,
} as const;

export type ServerConfig = ConfigOf<typeof serverSchema>;
export type MenuConfig = ConfigOf<typeof menuSchema>;
export type DisplaydConfig = ConfigOf<typeof displaydSchema>;
export type CoreConfig = {
  readonly [Name in keyof typeof CORE_SCHEMAS]: ConfigOf<(typeof CORE_SCHEMAS)[Name]>;
};
