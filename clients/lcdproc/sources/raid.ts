import { type Machine, MissingSource, naturalOrder } from './machine.ts';
import { type RaidArray, parseMdstat } from './mdstat.ts';
import { parseUnraidStatus } from './unraid.ts';
import { readPoolStates } from './zfs.ts';

const MDSTAT = '/proc/mdstat';
/** The mildest first. Any other state is worse than these. */
const MILD_STATES = ['OK', 'DEGRADED', 'INACTIVE'];
// NAS makers give their system mirrors a slot for every disk that the largest model could have.
const SPARSE_MIRROR = { fewestSlots: 8, fewestEmpty: 3 };

function severity({ state }: RaidArray): number {
  return MILD_STATES.includes(state) ? MILD_STATES.indexOf(state) : MILD_STATES.length;
}

/** The md arrays, Unraid's array and the ZFS pools, the worst first. */
export class RaidReader {
  private readonly ignored: readonly string[];
  /** The most working members that each sparse mirror has had. */
  private readonly mostMembers = new Map<string, number>();

  constructor(
    private readonly machine: Machine,
    ignored: readonly string[],
  ) {
    this.ignored = ignored.map((name) => name.replace(/^\/dev\//, '').toLowerCase());
  }

  read(): RaidArray[] {
    if (this.machine.read(MDSTAT) === undefined && readPoolStates(this.machine).length === 0) {
      throw new MissingSource(MDSTAT);
    }
    return this.readIfAny();
  }

  /** Gives none on a kernel that has neither md nor ZFS. */
  readIfAny(): RaidArray[] {
    const text = this.machine.read(MDSTAT);
    const pools = readPoolStates(this.machine).map(({ name, state }): RaidArray => {
      const word = state === 'ONLINE' ? 'OK' : state;
      return { name, level: 'zfs', state: word, members: '', failed: [], task: undefined };
    });
    const arrays = parseMdstat(text ?? '').map((array) => this.withoutUnusedSlots(array));
    return [...arrays, ...parseUnraidStatus(text ?? ''), ...pools]
      .filter(({ name }) => !this.ignored.includes(name.toLowerCase()))
      .sort((a, b) => severity(b) - severity(a) || naturalOrder(a.name, b.name));
  }

  /** A sparse mirror is degraded only if a member has failed, or has gone since an earlier reading. */
  private withoutUnusedSlots(array: RaidArray): RaidArray {
    const { name, level, state, members, failed } = array;
    if (level !== 'raid1' || members.length < SPARSE_MIRROR.fewestSlots) return array;
    const working = members.replaceAll('_', '').length;
    const expected = Math.max(working + failed.length, this.mostMembers.get(name) ?? 0);
    this.mostMembers.set(name, Math.max(working, this.mostMembers.get(name) ?? 0));
    if (state !== 'DEGRADED' || members.length - working < SPARSE_MIRROR.fewestEmpty) return array;
    return {
      ...array,
      state: working < expected ? state : 'OK',
      members: 'U'.repeat(working).padEnd(expected, '_'),
    };
  }
}
