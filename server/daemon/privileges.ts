import { userInfo } from 'node:os';
import { ConfigError, errorMessage } from '../../shared/errors.ts';
import { type IdCalls, idCalls } from './id-calls.ts';

const presentGroups = (): number[] => process.getgroups?.() ?? [];

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
}

/** The account to become, or nothing if we are not root or are to stay root. */
export function accountToBecome(user: string): Account | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const calls = idCalls();
  try {
    // Node can ask the system's user database only about the effective user.
    calls.seteuid(/^\d+$/.test(user) ? Number(user) : user);
    const { username: name, uid, gid } = userInfo();
    return uid === 0 ? undefined : { name, uid, gid };
  } catch (error) {
    const cause = /EPERM/.test(errorMessage(error)) ? 'that is not permitted here' : 'there is no such user';
    throw new ConfigError(`cannot become ${user}: ${cause}; correct User in [server], or -u`, {
      cause: error,
    });
  } finally {
    calls.seteuid(0);
  }
}

/** The numbers of those of the groups that exist. Node can look one up only by joining it. */
function groupNumbers(calls: IdCalls, groups: readonly (string | number)[]): number[] {
  return groups.flatMap((group) => {
    try {
      calls.setgroups([group]);
      return presentGroups();
    } catch {
      return [];
    }
  });
}

/** Becomes the account for good, with its own groups and those of the devices, but never root's. */
export function become({ name, uid, gid }: Account, deviceGroups: readonly (string | number)[]): void {
  const calls = idCalls();
  try {
    calls.setgid(gid);
    const extra = groupNumbers(calls, deviceGroups).filter((group) => group !== 0);
    calls.initgroups(name, gid);
    calls.setgroups([...new Set([...presentGroups(), ...extra])]);
    calls.setuid(uid);
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    throw new ConfigError(`cannot become ${name}: ${errorMessage(error)}; start as that user instead`, {
      cause: error,
    });
  }
}
