import { openSerialLink } from '../kit/serial-link.ts';
import {
  INSTRUCTION_FOLLOWS,
  type PinConnection,
  type Host,
  type Step,
  batchesOf,
  deviceOf,
  pause,
} from './connection.ts';

const QUESTION_MARK = 0x3f;
const BITS_PER_BYTE = 10;

function bytesOf({ byte, isData }: Step): number[] {
  if (!isData) return [INSTRUCTION_FOLLOWS, byte];
  return [byte === INSTRUCTION_FOLLOWS ? QUESTION_MARK : byte];
}

export async function connectSerializer(host: Host): Promise<PinConnection> {
  const { clock, config } = host;
  const path = deviceOf(host);
  const speed = config.Speed || 9600;
  const byteUs = (BITS_PER_BYTE * 1e6) / speed;
  if (config.Backlight === 'yes')
    host.report('warning', 'an lcdserializer cannot switch the backlight; set Backlight=no');
  const link = await openSerialLink(host, { path, speed });
  // Some USB adapters say that all is sent while it still waits in their buffer.
  let lineFreeAtUs = 0;

  return {
    busWidth: 8,
    mayBootLate: true,
    place: path,
    close: () => link.close(),
    async send(steps) {
      // The time that the next byte spends on the line covers any shorter wait.
      for (const batch of batchesOf(steps, byteUs)) {
        const bytes = batch.steps.flatMap(bytesOf);
        lineFreeAtUs = Math.max(lineFreeAtUs, clock.now() * 1000) + bytes.length * byteUs;
        await link.write(bytes);
        if (batch.wait > 0) await pause(clock, Math.max(0, lineFreeAtUs - clock.now() * 1000) + batch.wait);
      }
    },
  };
}
