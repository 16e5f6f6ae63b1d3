import { Hd44780Emulator, LcdSerializerEmulator, MtxOrbEmulator } from '../../drivers/testing/index.ts';
import type { Size } from '../../shared/config/schema.ts';
import { Pty } from './pty.ts';
import { startServer } from './running-server.ts';
import type { Sandbox } from './sandbox.ts';

export type SerialDriver = 'hd44780' | 'MtxOrb';

/** Puts a display that was just powered up at the far end of `pty`. */
export function plugDisplay(pty: Pty, driver: SerialDriver, size: Size) {
  if (driver === 'MtxOrb') {
    const lcd = new MtxOrbEmulator(size, 'lkd');
    pty.onData = (bytes) => lcd.write(bytes);
    return lcd;
  }
  const lcd = new Hd44780Emulator(size);
  // A pseudo-terminal does not keep the gaps between writes, so this line is slow enough to need none.
  const serializer = new LcdSerializerEmulator(lcd, 1200);
  pty.onData = (bytes) => serializer.write(0, bytes);
  return lcd;
}

/** Our server or Debian's, with an emulated display on a pseudo-terminal and a client that has said hello. */
export async function startSerialDisplay(
  sandbox: Sandbox,
  driver: SerialDriver,
  { debian = false, size = { width: 20, height: 4 }, config = '', ptyOptions = 'mode=666' } = {},
) {
  const pty = await Pty.open(sandbox, `${driver}-${debian ? 'debian' : 'ours'}`, ptyOptions);
  const lcd = plugDisplay(pty, driver, size);
  const kind = driver === 'MtxOrb' ? 'Type=lkd' : 'ConnectionType=lcdserializer';
  const section = `[${driver}]\n${kind}\nDevice=${pty.path}\nSize=${size.width}x${size.height}`;
  const server = await startServer(sandbox, { debian, drivers: [driver], config: `${section}\n${config}` });
  return { pty, lcd, server, client: await server.client() };
}
