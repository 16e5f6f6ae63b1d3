import { userInfo } from 'node:os';
import { ConfigError, errorMessage } from '../../shared/errors.ts';

type PosixProcess = Required<NodeJS.Process> & { initgroups(user: string, group: number): void };
const posix = process as PosixProcess;

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
}

/** The account to become, or nothing if we are not root or are to stay root. */
export function accountToBecome(user: string): Account | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  try {
    // Node can ask the system's user database only about the effective user.
    posix.seteuid(/^\d+$/.test(user) ? Number(user) : user);
    const { username: name, uid, gid } = userInfo();
    return uid === 0 ? undefined : { name, uid, gid };
  } catch (error) {
    const cause = /EPERM/.test(errorMessage(error)) ? 'that is not permitted here' : 'there is no such user';
    throw new ConfigError(`cannot become ${user}: ${cause}; correct User in [server], or -u`, {
      cause: error,
    });
  } finally {
    posix.seteuid(0);
  }
}

/** The numbers of those of the groups that exist. Node can look one up only by joining it. */
function groupNumbers(groups: readonly (string | number)[]): number[] {
  return groups.flatMap((group) => {
    try {
      posix.setgroups([group]);
      return posix.getgroups();
    } catch {
      return [];
    }
  });
}

/** Becomes the account for good, with its own groups and those of the devices, but never root's. */
export function become({ name, uid, gid }: Account, deviceGroups: readonly (string | number)[]): void {
  try {
    posix.setgid(gid);
    const extra = groupNumbers(deviceGroups).filter((group) => group !== 0);
    posix.initgroups(name, gid);
    posix.setgroups([...new Set([...posix.getgroups(), ...extra])]);
    posix.setuid(uid);
  } catch (error) {
    throw new ConfigError(`cannot become ${name}: ${errorMessage(error)}; start as that user instead`, {
      cause: error,
    });
  }
}
