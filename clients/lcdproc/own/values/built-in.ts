import type { Clock } from '../../../../shared/clock.ts';
import type { Place } from '../../../../shared/config/problem.ts';
import type { Settings } from '../../../../shared/config/settings.ts';
import { didYouMean } from '../../../../shared/nearest.ts';
import type { Machine } from '../../sources/machine.ts';
import { GROUPS, type ValueGroup } from './built-in-groups.ts';
import type { ValueDefinition, ValueFeed } from './value.ts';

const TIMEOUT_MS = 9000;

/** The built-in names with the part that depends on the machine taken from `name`, for a hint. */
export function builtInNamesLike(name: string): string[] {
  const member = name.split('.')[1];
  const patterns = GROUPS.flatMap(({ names }) => names);
  return patterns.flatMap((pattern) =>
    member || !pattern.includes('*') ? [pattern.replace('*', member ?? '')] : [],
  );
}

/** Whether such a disk or sensor is there shows only at a reading, since they come and go. */
export function groupOf(name: string): ValueGroup | undefined {
  const parts = name.split('.');
  const pattern = parts[1] ? parts.with(1, '*').join('.') : name;
  return GROUPS.find(({ names }) => names.includes(name) || names.includes(pattern));
}

/** The values that the built-in screens know, by name. */
export class BuiltInValues {
  private readonly sources = new Map<ValueGroup, ValueFeed>();

  constructor(
    private readonly machine: Machine,
    private readonly clock: Clock,
    private readonly settings: Settings,
  ) {}

  define(name: string, place: Place, group: ValueGroup): ValueDefinition {
    const source = this.sources.get(group) ?? this.open(group);
    this.sources.set(group, source);
    const { seconds, decimals } = group;
    const max = group.max?.(name, this.machine) ?? 100;
    return { name, place, source, everyMs: seconds * 1000, timeoutMs: TIMEOUT_MS, min: 0, max, decimals };
  }

  private open(group: ValueGroup): ValueFeed {
    const readGroup = group.open(this.machine, this.clock, this.settings);
    return {
      label: `{${group.names[0]}}`,
      async read(names) {
        const values = new Map(await readGroup(names));
        return (name) => {
          const value = values.get(name);
          if (value !== undefined) return value;
          if (values.has(name)) throw new Error('it gives no reading');
          const advice = didYouMean(name, values.keys()) || '; see lcdproc --values';
          throw new Error(`this computer has no such value${advice}`);
        };
      },
    };
  }
}
