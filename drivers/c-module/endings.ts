import { constants } from 'node:os';

const CRASHES = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGABRT', 'SIGFPE'];

/** Words for the keeper's `ended HOW NUMBER [CALL]`, to follow the module's name. */
export function describeEnding(ending: string): string {
  const [how, number = '', call] = ending.split(' ');
  const where = call ? ` in ${call}` : '';
  if (how === 'stopped') return 'was stopped by a signal';
  if (how === 'exit') return `exited with status ${number}${where}`;
  const signal = Object.entries(constants.signals).find(([, value]) => value === Number(number))?.[0];
  // The limits are those of host/worker.c.
  if (signal === 'SIGALRM') return `blocked for ${call === 'init' ? 10 : 5} s${where}`;
  if (!signal || !CRASHES.includes(signal)) return `was ended by ${signal ?? `signal ${number}`}`;
  const hint = call === 'init' ? '; if it was built for another LCDproc, try the other ModuleLayout' : '';
  return `crashed${where} (${signal})${hint}`;
}
