import { once } from 'node:events';
import { ProcessGroups, endGroup } from '../../sources/process-group.ts';
import { collect } from './collect.ts';

const COMPLAINT_LENGTH = 200;
const groups = new ProcessGroups();

/** A program's output. It settles only once the program has ended, and leaves none of its children behind. */
export async function readProgramOutput(
  program: string,
  args: string[],
  signal: AbortSignal,
): Promise<Buffer> {
  const child = groups.start(program, args);
  await once(child, 'spawn');
  const closed = once(child, 'close');
  const stop = (): void => {
    endGroup(child);
    // A child that has left the group would keep these open.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  let complaint = '';
  child.stderr.on('data', (chunk: Buffer) => {
    complaint += chunk.toString('utf8', 0, COMPLAINT_LENGTH);
    // Reading on through a flood would keep us busy.
    if (complaint.length > 1000 * COMPLAINT_LENGTH) child.stderr.pause();
  });
  child.on('exit', () => endGroup(child));
  signal.addEventListener('abort', stop);
  if (signal.aborted) stop();
  try {
    const output = await collect(child.stdout);
    await closed;
    if (child.exitCode === 0) return output;
    const ending = child.signalCode
      ? `it was ended by ${child.signalCode}`
      : `it ended with status ${child.exitCode}`;
    const firstLine = complaint.trim().split('\n', 1)[0]?.slice(0, COMPLAINT_LENGTH);
    throw new Error(firstLine ? `${ending}: ${firstLine}` : ending);
  } catch (error) {
    stop();
    await closed;
    throw error;
  } finally {
    signal.removeEventListener('abort', stop);
  }
}
