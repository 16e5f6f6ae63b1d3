import { parseDocument, syntaxProblems } from '../../shared/config/document.ts';
import { formatProblem } from '../../shared/config/problem.ts';
import { type Settings, settingsOf } from '../../shared/config/settings.ts';

/** The ways in which editors save a text that has LF line ends. */
export const SAVED_AS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'CRLF twice over': (text) => Buffer.from(text.replaceAll('\n', '\r\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE with no mark': (text) => Buffer.from(text, 'utf16le'),
  'ISO-8859-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-8 with no last line end': (text) => Buffer.from(text.replace(/\n$/, '')),
};

/** Section, key and every value, as plain objects with lower-case names. */
export function plainSettings(settings: Settings) {
  const sections = [...settings].map(([name, keys]) => [
    name,
    Object.fromEntries([...keys].map(([key, entries]) => [key, entries.map(({ value }) => value)])),
  ]);
  return Object.fromEntries(sections);
}

export function readSettings(content: string | Buffer) {
  const document = parseDocument('LCDd.conf', Buffer.from(content));
  const [problem] = syntaxProblems(document);
  if (problem) throw new Error(formatProblem(problem));
  return settingsOf(document);
}

export const readPlain = (content: string | Buffer) => plainSettings(readSettings(content));
