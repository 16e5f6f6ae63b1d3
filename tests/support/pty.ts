import { existsSync, realpathSync } from 'node:fs';
import { type Program, type Sandbox, required } from './sandbox.ts';
import { until } from './wait.ts';

/** A real pseudo-terminal. The program under test opens `path`, and the test plays the device. */
export class Pty {
  /** Every byte that the program wrote. Empty it at will. */
  readonly written: number[] = [];
  onData?: (bytes: Buffer) => void;
  private socat?: Program;

  /** `options` are socat's for the terminal, such as `mode=660,group=dialout`. */
  constructor(
    private readonly sandbox: Sandbox,
    readonly path = sandbox.path('tty'),
    private readonly options = 'mode=666',
  ) {}

  static async open(sandbox: Sandbox, name = 'tty', options?: string) {
    const pty = new Pty(sandbox, sandbox.path(name), options);
    await pty.plugIn();
    return pty;
  }

  /** The terminal that `path` links to, such as /dev/pts/3. */
  get device() {
    return realpathSync(this.path);
  }

  async plugIn() {
    const terminal = `PTY,link=${this.path},rawer,${this.options}`;
    const socat = this.sandbox.spawn(required('/usr/bin/socat'), ['-d', '-d', terminal, 'STDIO']);
    this.socat = socat;
    socat.child.stdout!.removeAllListeners('data');
    socat.child.stdout!.setEncoding('latin1').on('data', (text: string) => {
      const bytes = Buffer.from(text, 'latin1');
      for (const byte of bytes) this.written.push(byte);
      this.onData?.(bytes);
    });
    await until(() => socat.stderr.includes('starting data transfer loop'));
  }

  /** Hangs up and removes `path`, as pulling a USB adapter does. */
  async unplug() {
    await this.socat?.stop();
    await until(() => !existsSync(this.path));
  }

  /** Sends bytes to the program. */
  send(bytes: Iterable<number>) {
    this.socat?.child.stdin!.write(Buffer.from([...bytes]));
  }
}
