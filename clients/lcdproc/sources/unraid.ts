import type { RaidArray, RaidTask } from './mdstat.ts';

type Fields = ReadonlyMap<string, string>;

const MOST_SLOTS = 64;
const TASK_NAMES: Readonly<Record<string, string>> = { recon: 'recovery' };

const numberOf = (fields: Fields, key: string): number => Number(fields.get(key)) || 0;

function parseTask(fields: Fields): RaidTask | undefined {
  const [size, position] = [numberOf(fields, 'mdResync'), numberOf(fields, 'mdResyncPos')];
  if (size <= 0) return undefined;
  const action = /^\w+/.exec(fields.get('mdResyncAction') ?? '')?.[0] ?? 'resync';
  const speed = numberOf(fields, 'mdResyncDb') / numberOf(fields, 'mdResyncDt');
  return {
    name: TASK_NAMES[action] ?? action,
    done: position / size,
    secondsLeft: speed > 0 && speed < Infinity ? (size - position) / speed : undefined,
  };
}

/** Unraid has one array, and its /proc/mdstat is `key=value` lines. Any other text gives no array. */
export function parseUnraidStatus(text: string): RaidArray[] {
  const fields: Fields = new Map(
    [...text.matchAll(/^([\w.]+)=(.*)/gm)].map(([, key = '', value = '']) => [key, value.trim()]),
  );
  const status = fields.get('mdState');
  if (status === undefined) return [];

  // An unused parity slot counts as disabled too, so only slots that have a disk assigned are judged.
  const slots = Array.from({ length: MOST_SLOTS }, (_, slot) => slot).filter((slot) =>
    fields.has(`rdevStatus.${slot}`),
  );
  const assigned = slots.filter((slot) =>
    ['diskName', 'diskId', 'diskSize'].some((key) => /[^0]/.test(fields.get(`${key}.${slot}`) ?? '')),
  );
  const bad = assigned.filter((slot) => fields.get(`rdevStatus.${slot}`) !== 'DISK_OK');
  const counted = Math.max(
    ...['Disabled', 'Invalid', 'Missing'].map((key) => numberOf(fields, `mdNum${key}`)),
  );
  const running = (slots.length > 0 ? bad.length : counted) > 0 ? 'DEGRADED' : 'OK';
  return [
    {
      name: 'unraid',
      level: '',
      state: status === 'STARTED' ? running : status.startsWith('ERROR') ? 'BROKEN' : 'INACTIVE',
      members: '',
      failed: bad.map((slot) => (slot === 0 ? 'parity' : slot === 29 ? 'parity2' : `disk${slot}`)),
      task: parseTask(fields),
    },
  ];
}
