import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARY_ROOTS = ['/usr/local/lib', '/usr/lib64', '/usr/lib'];

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Where distributions put LCDproc's modules, Debian's folders for each architecture included. */
export function usualModuleFolders(): string[] {
  const architectures = namesIn('/usr/lib').filter((name) => name.includes('-linux-'));
  return [...LIBRARY_ROOTS, ...architectures.map((name) => join('/usr/lib', name))].map((root) =>
    join(root, 'lcdproc'),
  );
}

/** The first `NAME.so` in `folders`, ignoring case. */
export function findCModule(name: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    const file = namesIn(folder).find((candidate) => candidate.toLowerCase() === `${name.toLowerCase()}.so`);
    if (file !== undefined) return join(folder, file);
  }
  return undefined;
}

export function cModuleNames(folders: readonly string[]): string[] {
  const files = folders.flatMap(namesIn).filter((file) => file.endsWith('.so'));
  return [...new Set(files.map((file) => file.slice(0, -'.so'.length)))];
}
