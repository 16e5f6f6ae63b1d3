// The calls that change who the process is.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';
import type Koffi from 'koffi';
import { ConfigError, errorMessage } from '../../shared/errors.ts';

/** As Node's own. Each throws if it fails. */
export interface IdCalls {
  seteuid(user: string | number): void;
  setuid(uid: number): void;
  setgid(gid: number): void;
  setgroups(groups: readonly (string | number)[]): void;
  initgroups(user: string, gid: number): void;
}

/** Such a kernel thread would go on opening files for us as root. */
function hasIoUringThread(): boolean {
  return readdirSync('/proc/self/task').some((thread) =>
    readFileSync(`/proc/self/task/${thread}/comm`, 'utf8').startsWith('iou-sqp'),
  );
}

function cLibraryCalls(): IdCalls {
  const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
  const library = koffi.load(null);
  const call = (declaration: string, ...args: unknown[]): void => {
    if (library.func(declaration)(...args) !== 0) throw new Error(getSystemErrorName(-koffi.errno()));
  };
  const idOf = (lookUp: 'getpwnam' | 'getgrnam', name: string | number): number => {
    if (typeof name === 'number') return name;
    const entry: unknown = library.func(`void *${lookUp}(const char *)`)(name);
    if (!entry) throw new Error(`${name} does not exist`);
    // Both structures start with a name, a password and the number.
    return koffi.decode(entry, 2 * koffi.sizeof('void *'), 'uint32_t') as number;
  };
  return {
    seteuid: (user) => call('int seteuid(uint32_t)', idOf('getpwnam', user)),
    setgid: (gid) => call('int setgid(uint32_t)', gid),
    initgroups: (user, gid) => call('int initgroups(const char *, uint32_t)', user, gid),
    setgroups(groups) {
      const ids = Uint32Array.from(groups, (group) => idOf('getgrnam', group));
      call('int setgroups(size_t, const uint32_t *)', ids.length, ids);
    },
    setuid(uid) {
      if (hasIoUringThread()) {
        throw new ConfigError(
          'cannot give up root while Node uses io_uring; start LCDd with UV_USE_IO_URING=0',
        );
      }
      call('int setuid(uint32_t)', uid);
    },
  };
}

/**
 * Debian's Node 20 cannot tell whether it uses io_uring, so it turns its own calls off (CVE-2024-22017).
 * We then use the C library's, and check for io_uring ourselves. Call this only as root.
 */
export function idCalls(): IdCalls {
  const node = process as unknown as IdCalls;
  try {
    node.seteuid(0);
  } catch (error) {
    if (errorMessage(error).includes('io_uring')) return cLibraryCalls();
  }
  return node;
}
