import type { TextKind } from './schema.ts';

/** LCDproc's C modules have no schemas. These are the keys that hold a path in its example LCDd.conf. */
const PATH_KEYS = /^(?:device|serdisp_device|config|font|fontfile|normal_font|lircrc)$/i;

export function cModuleKeyKind(key: string): TextKind | undefined {
  return PATH_KEYS.test(key) ? 'path' : undefined;
}
