export interface RaidTask {
  /** `recovery`, `resync`, `reshape`, `check` or `repair`. */
  readonly name: string;
  /** From 0 to 1; undefined while it waits for its turn. */
  readonly done: number | undefined;
  readonly secondsLeft: number | undefined;
}

export interface RaidArray {
  readonly name: string;
  readonly level: string;
  /** `OK`, `DEGRADED`, `INACTIVE`, `BROKEN`, or a word of ZFS's such as `FAULTED`. */
  readonly state: string;
  /** A letter for each member, as in `[UU_]`. Empty for the levels without redundancy. */
  readonly members: string;
  readonly failed: readonly string[];
  readonly task: RaidTask | undefined;
}

function parseTask(text: string): RaidTask | undefined {
  const [, name, percent] = /\b(recovery|resync|reshape|check|repair) *= *([\d.]+%)?/.exec(text) ?? [];
  if (name === undefined) return undefined;
  const minutes = /finish=([\d.]+)min/.exec(text)?.[1];
  return {
    name,
    done: percent === undefined ? undefined : parseFloat(percent) / 100,
    secondsLeft: minutes === undefined ? undefined : Number(minutes) * 60,
  };
}

function parseArray(text: string): RaidArray[] {
  const [, name, activity, rest = ''] = /^(md\S*) : (\w+)(.*)/.exec(text) ?? [];
  // A container of firmware RAID is always inactive; its arrays are listed by themselves.
  if (name === undefined || / super external:\w/.test(text)) return [];
  const members = /\[\d+\/\d+\] \[([U_]+)\]/.exec(text)?.[1] ?? '';
  const running = members.includes('_') ? 'DEGRADED' : 'OK';
  return [
    {
      name,
      level: / (raid\d+|linear|multipath|faulty)\b/.exec(rest)?.[1] ?? '',
      state: activity === 'inactive' || activity === 'broken' ? activity.toUpperCase() : running,
      members,
      failed: [...rest.matchAll(/(\S+)\[\d+\]\S*\(F\)/g)].map(([, device = '']) => device),
      task: parseTask(text),
    },
  ];
}

export function parseMdstat(text: string): RaidArray[] {
  return text.split(/^(?=\S)/m).flatMap(parseArray);
}
