import { dirname, resolve } from 'node:path';
import type { Place } from '../../../../shared/config/problem.ts';
import { type ConfigOf, defineSchema } from '../../../../shared/config/schema.ts';
import { type SectionEntries, readAs } from '../../../../shared/config/settings.ts';
import { errorMessage } from '../../../../shared/errors.ts';
import { parseEntries, refuseLossyQuoting } from '../entries.ts';
import { Mistake } from '../mistake.ts';
import { type RequestHeaders, fetchUrl } from './fetch-url.ts';
import { type Picking, SourceText, pickValue } from './pick.ts';
import { parseSelector } from './prometheus.ts';
import { readProgramOutput } from './program-output.ts';
import type { Reading, ValueDefinition, ValueFeed } from './value.ts';

export const VALUE_SCHEMA = defineSchema({
  help: 'A value for screens of your own.',
  keys: {
    Command: { type: 'string', kind: 'command', help: 'A shell command that prints the value.' },
    File: { type: 'string', kind: 'path', help: 'A file that holds the value.' },
    Url: { type: 'string', kind: 'secret', help: 'A web address that gives the value.' },
    Json: { type: 'string', help: 'A path into JSON, such as ups.cells.1.v.' },
    Metric: { type: 'string', help: 'A Prometheus sample, such as node_load1.' },
    Match: { type: 'string', help: 'A regular expression. Its first group is the value.' },
    Header: { type: 'string', kind: 'secret', list: true, help: 'A header to send with Url.' },
    Scale: { type: 'number', strict: true, help: 'Multiply the value by this.' },
    Every: { type: 'number', min: 0.1, default: 10, help: 'Seconds between readings.' },
    Timeout: { type: 'number', min: 0.1, default: 5, help: 'Seconds that one reading may take.' },
    Min: { type: 'number', default: 0, help: 'The value at which a bar or graph is empty.' },
    Max: { type: 'number', default: 100, help: 'The value at which a bar or graph is full.' },
  },
});

type ValueConfig = ConfigOf<typeof VALUE_SCHEMA>;
type Fetch = (signal: AbortSignal) => Promise<Buffer>;

/** A command, file or address, and the values that share its readings. */
class TextSource implements ValueFeed {
  readonly pickings = new Map<string, Picking>();

  constructor(private readonly fetch: Fetch) {}

  get label(): string {
    return [...this.pickings.keys()].map((name) => `[Value.${name}]`).join(', ');
  }

  async read(_: readonly string[], signal: AbortSignal): Promise<Reading> {
    const text = new SourceText(await this.fetch(signal));
    return (name) => pickValue(text, this.pickings.get(name) as Picking);
  }
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text, 'm');
  } catch (error) {
    throw new Mistake(`is not a regular expression: ${errorMessage(error).replace(/^.*: /s, '')}`);
  }
}

/** No message here repeats the header, which may be a token. */
function readHeaders(section: SectionEntries): RequestHeaders {
  const headers = new Map<string, string | string[]>();
  for (const entry of section.get('header') ?? []) {
    const match = /^([\w!#$%&'*+.^`|~-]+):[ \t]*([\t\x20-\x7e]*)$/.exec(readAs(entry, 'secret').value);
    const place = { file: entry.file, line: entry.line };
    if (!match) throw new Mistake('Header must look like "Name: value", in plain ASCII', place);
    const [, typedName = '', value = ''] = match;
    const name = [...headers.keys()].find((known) => known.toLowerCase() === typedName.toLowerCase());
    headers.set(name ?? typedName, name ? [headers.get(name) ?? [], value].flat() : value);
  }
  return Object.fromEntries(headers);
}

/** `identity` is the same for all values that can share a reading. */
function chooseFetch(config: ValueConfig, section: SectionEntries): { identity: unknown; fetch: Fetch } {
  const { Command, File, Url = '' } = config;
  if ([Command, File, config.Url].filter((given) => given !== undefined).length !== 1) {
    throw new Mistake('give exactly one of Command, File and Url');
  }
  for (const key of ['Command', 'File', 'Url', 'Header'] as const)
    refuseLossyQuoting(section, key, VALUE_SCHEMA.keys[key].kind);
  if (Command !== undefined) {
    return {
      identity: { Command },
      fetch: (signal) => readProgramOutput('/bin/sh', ['-c', Command], signal),
    };
  }
  if (File !== undefined) {
    // Not normalised: after a symbolic link, .. leads somewhere else.
    const path = File.startsWith('/')
      ? File
      : `${resolve(dirname(section.get('file')?.[0]?.file ?? '/'))}/${File}`;
    // A process can be ended when a mount or a pipe hangs. One of our own threads cannot.
    return { identity: { path }, fetch: (signal) => readProgramOutput('cat', [path], signal) };
  }
  if (!/^https?:\/\//i.test(Url) || !URL.canParse(Url)) {
    const { file = '', line } = section.get('url')?.[0] ?? {};
    throw new Mistake('Url must be a web address that starts with http:// or https://', { file, line });
  }
  const headers = readHeaders(section);
  return { identity: { Url, headers }, fetch: (signal) => fetchUrl(new URL(Url), headers, signal) };
}

/** Turns `[Value.NAME]` sections into definitions. */
export class ConfiguredValues {
  private readonly sources = new Map<string, TextSource>();

  /** Throws a Mistake. */
  define(name: string, place: Place, config: ValueConfig, section: SectionEntries): ValueDefinition {
    const [json] = parseEntries(section, 'Json', (text) => text.trim());
    const [metric] = parseEntries(section, 'Metric', parseSelector);
    const [match] = parseEntries(section, 'Match', parsePattern);
    if (json !== undefined && metric) throw new Mistake('give Json or Metric, and not both');
    if (config.Min === config.Max) throw new Mistake('give Min and Max different values');

    const { identity, fetch } = chooseFetch(config, section);
    const key = JSON.stringify(identity);
    const source = this.sources.get(key) ?? new TextSource(fetch);
    this.sources.set(key, source);
    source.pickings.set(name, { json, metric, match, scale: config.Scale });
    const [everyMs, timeoutMs] = [config.Every * 1000, config.Timeout * 1000];
    return { name, place, source, everyMs, timeoutMs, min: config.Min, max: config.Max };
  }
}
