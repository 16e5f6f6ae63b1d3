/** A 64-bit kernel's `struct input_event`. The defaults make a key press. */
export function inputEvent(code: number, value = 1, type = 1) {
  const event = Buffer.alloc(24, 0xee);
  event.writeUInt16LE(type, 16);
  event.writeUInt16LE(code, 18);
  event.writeInt32LE(value, 20);
  return event;
}

/** The kernel's `struct js_event`. */
export function joystickEvent(type: number, number: number, value: number) {
  const event = Buffer.alloc(8, 0xee);
  event.writeInt16LE(value, 4);
  event.set([type, number], 6);
  return event;
}
