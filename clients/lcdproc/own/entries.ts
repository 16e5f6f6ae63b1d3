import { decodePiece } from '../../../shared/config/encoding.ts';
import type { Place } from '../../../shared/config/problem.ts';
import type { TextKind } from '../../../shared/config/schema.ts';
import { type Entry, type SectionEntries, readAs } from '../../../shared/config/settings.ts';
import { Mistake } from './mistake.ts';

/** Up to the first quote that only a comment follows. */
const QUOTED = /^"((?:\\.|[^\\])*?)"(?=\s*(?:$|[#;]))/s;

/** The usual rules drop inner quotes and single backslashes. Patterns, metrics and conditions need both. */
function typedText(entry: Entry): string {
  if (!entry.source) return entry.value;
  const { raw, valueStart, encoding } = entry.source;
  const quoted = QUOTED.exec(raw.slice(valueStart))?.[1];
  if (quoted === undefined) return readAs(entry, 'path').value;
  return decodePiece(quoted.replace(/\\(["\\])/g, '$1'), encoding).text;
}

/** Parses each value of a key. A mistake gets the key's name and its line. */
export function parseEntries<T>(
  section: SectionEntries,
  key: string,
  parse: (text: string, place: Place) => T,
): T[] {
  return (section.get(key.toLowerCase()) ?? []).map((entry) => {
    const place = { file: entry.file, line: entry.line };
    try {
      return parse(typedText(entry), place);
    } catch (error) {
      throw error instanceof Mistake ? new Mistake(`${key} ${error.message}`, place) : error;
    }
  });
}

function losesQuoting(entry: Entry, kind: TextKind): boolean {
  if (!entry.source) return false;
  const { raw, valueStart, encoding } = entry.source;
  const typed = decodePiece(raw.slice(valueStart), encoding).text;
  const { value, quotingFault } = readAs(entry, kind);
  const isAsTyped = quotingFault !== undefined || (value.includes('"') && typed.startsWith(value));
  if (isAsTyped || !typed.includes('"')) return false;
  return !/^"(?:\\["\\nrt]|[^"\\])*"\s*(?:$|[#;])|^[^"]*[#;]/.test(typed);
}

/** A command, a path or a secret must never lose a quote or a backslash without a word. */
export function refuseLossyQuoting(section: SectionEntries, key: string, kind: TextKind): void {
  const entry = section.get(key.toLowerCase())?.find((one) => losesQuoting(one, kind));
  if (!entry) return;
  const place = { file: entry.file, line: entry.line };
  throw new Mistake(`${key} would lose a quote or a backslash; inside its quotes, write \\" and \\\\`, place);
}

/** Where the section's first key stands. */
export function placeOf(section: SectionEntries, otherwise: string): Place {
  const first = [...section.values()][0]?.[0];
  return first ? { file: first.file, line: first.line } : { file: otherwise };
}
