import { findKey, textKindOf } from '../../shared/config/schema.ts';
import { type Entry, type Settings, sectionOf } from '../../shared/config/settings.ts';
import type { FoundDriver } from './find-driver.ts';

/** A C module declares no keys, and an outside driver may forget to mark its secret. */
const SECRET_NAME = /token|secret|passw|credential|api_?key/i;

/** A value as it may stand in a log or a bug report. */
export function shownValue({ schema }: FoundDriver, { key, value }: Entry): string {
  const spec = findKey(schema, key)?.spec;
  const kind = spec && textKindOf(spec);
  // An unknown key may be a misspelt Token or Command.
  const isUnknown = !spec && !schema.open;
  if (value !== '' && (isUnknown || kind === 'secret' || SECRET_NAME.test(key))) return '(hidden)';
  // A command's arguments often hold a password.
  return kind === 'command' ? value.trim().replace(/\s.*/s, ' (arguments hidden)') : value;
}

/** The lines of a driver's section, with no secret in them. */
export function shownSettings(found: FoundDriver, settings: Settings): string[] {
  const entries = [...sectionOf(settings, found.name).values()].flat();
  return entries.map((entry) => `${entry.key}=${shownValue(found, entry)}`);
}
