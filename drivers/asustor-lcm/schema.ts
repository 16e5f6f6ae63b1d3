import { defineSchema } from 'lcdproc-ts/driver';

export const schema = defineSchema({
  help: 'The 16x2 front panel of an ASUSTOR NAS, with its four buttons.',
  keys: {
    Device: {
      type: 'device',
      group: 'dialout',
      default: '/dev/ttyS1',
      important: true,
      help: "The panel's serial port. The AS6806T is reported to have it on /dev/ttyS2.",
    },
    Speed: {
      type: 'integer',
      oneOf: [9600, 19200, 38400, 57600, 115200],
      default: 115200,
      help: 'Bits a second. The AS6806T is reported to need 9600.',
    },
    ReplyTimeout: {
      type: 'integer',
      min: 1,
      max: 1000,
      default: 15,
      help: 'Milliseconds to wait for the panel to accept a command before sending it again.',
    },
    PauseAfterReply: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 20,
      help: 'Milliseconds to wait after a reply. The panel misses some of the commands that come sooner.',
    },
    RetryLimit: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 50,
      help: 'How often a command is sent again before the panel counts as dead.',
    },
    PowerCycle: {
      type: 'boolean',
      default: true,
      needsRestart: true,
      help: "Hold the panel's power line, and switch a dead panel off and on. With no, GPIO is left alone.",
    },
    AckButtons: {
      type: 'boolean',
      default: false,
      help: 'Acknowledge each button press. The panel does not need it, and it tends to corrupt later commands.',
    },
    KeyMap_Up: { type: 'string', default: 'Up', help: 'The key name of the Up button.' },
    KeyMap_Down: { type: 'string', default: 'Down', help: 'The key name of the Down button.' },
    KeyMap_Back: { type: 'string', default: 'Escape', help: 'The key name of the Back button.' },
    KeyMap_Enter: { type: 'string', default: 'Enter', help: 'The key name of the Enter button.' },
  },
});
