import { parse } from 'node:path';
import { cModuleKeyKind } from '../../shared/config/c-module-keys.ts';
import {
  type Entry,
  type Settings,
  mergeSettings,
  readAs,
  sectionLayer,
  valuesOf,
} from '../../shared/config/settings.ts';
import { parseInteger } from '../../shared/numbers.ts';
import { hd44780Keys } from './hd44780-keys.ts';
import type { ModuleHost } from './schema.ts';

const DEFAULT_FRAME_MS = 125;

/** All that a keeper is ever told about its module. */
export interface Setup {
  readonly args: readonly string[];
  readonly config: Buffer;
}

function cString(text: string, encoding: BufferEncoding = 'utf8'): Buffer {
  return Buffer.from(`${text.split('\0', 1).join('')}\0`, encoding);
}

/** A value that was not UTF-8 goes to the module in the file's own bytes. */
function encodeEntry(section: string, entry: Entry): Buffer[] {
  const { key, value, guessedEncoding } = readAs(entry, cModuleKeyKind(entry.key));
  return [cString(section), cString(key), cString(value, guessedEncoding ? 'latin1' : 'utf8')];
}

/** Every section, because a module may read one that is not named like its instance. */
function encodeSettings(settings: Settings): Buffer {
  return Buffer.concat(
    [...settings].flatMap(([name, section]) => [
      cString(name),
      cString(''),
      cString(''),
      ...[...section.values()].flat().flatMap((entry) => encodeEntry(name, entry)),
    ]),
  );
}

function frameMs(settings: Settings): number {
  const ms = (parseInteger(valuesOf(settings, 'server', 'FrameInterval')[0] ?? '') ?? 0) / 1000;
  return ms >= 1 && ms <= 60_000 ? Math.round(ms) : DEFAULT_FRAME_MS;
}

function settingsForModule({ filename, name, settings, config, report }: ModuleHost): Settings {
  if (parse(filename).name !== 'hd44780' || config.ModuleLayout !== '0.5.9') return settings;
  const keys = hd44780Keys((key) => valuesOf(settings, name, key)[0], report);
  return mergeSettings([
    settings,
    sectionLayer(
      name,
      keys.map(([key, value]) => ({ file: filename, key, value })),
    ),
  ]);
}

export function setupOf(host: ModuleHost): Setup {
  const { filename, name, user, settings } = host;
  const config = encodeSettings(settingsForModule(host));
  const layout = Number(host.config.ModuleLayout === 'pbar');
  const size = [host.request_display_width(), host.request_display_height()];
  return {
    args: [filename, name, user, layout, frameMs(settings), ...size, config.length].map(String),
    config,
  };
}
