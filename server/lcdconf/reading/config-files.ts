import { existsSync } from 'node:fs';
import { type ConfigDocument, type ConfigLine, parseDocument } from '../../../shared/config/document.ts';
import { readDocuments, requireSyntax } from '../../../shared/config/load.ts';
import type { Place } from '../../../shared/config/problem.ts';
import type { TextKind } from '../../../shared/config/schema.ts';
import {
  type Entry,
  type Settings,
  mergeSettings,
  sectionOf,
  settingsOf,
} from '../../../shared/config/settings.ts';
import type { DriverSearch } from '../../supervision/find-driver.ts';
import { replaceValue, setValues } from '../../../shared/config/edit-document.ts';

/** Where drivers are looked for. */
export type DriverSources = Omit<DriverSearch, 'settings'>;

/** A config file with its drop-ins. It never changes: an edit gives a new one. */
export class ConfigFiles {
  readonly settings: Settings;

  constructor(
    readonly file: string,
    /** The file itself, empty if it is missing, and then its drop-ins. */
    readonly documents: readonly ConfigDocument[],
    readonly sources: DriverSources,
  ) {
    this.settings = mergeSettings(documents.map(settingsOf));
  }

  static read(file: string, sources: DriverSources, { optional = false } = {}): ConfigFiles {
    const documents = readDocuments(file, { optional });
    if (documents[0]?.file !== file) documents.unshift(parseDocument(file, Buffer.alloc(0)));
    return new ConfigFiles(file, documents, sources);
  }

  get exists(): boolean {
    return existsSync(this.file);
  }

  get search(): DriverSearch {
    return { ...this.sources, settings: this.settings };
  }

  requireSyntax(): this {
    requireSyntax(this.documents);
    return this;
  }

  /** The lines that set a key, from the last file that does. */
  entries(section: string, key: string): readonly Entry[] {
    return sectionOf(this.settings, section).get(key.toLowerCase()) ?? [];
  }

  lineAt({ file, line = 0 }: Place): ConfigLine | undefined {
    return this.documents.find((document) => document.file === file)?.lines[line - 1];
  }

  /** The key that a line sets, as it is spelled there. */
  keyAt(place: Place): string {
    const syntax = this.lineAt(place)?.syntax;
    return syntax?.kind === 'entry' ? syntax.key : '';
  }

  /** The sections' names as first spelled, each with the place of that header. */
  headers(): (Place & { name: string })[] {
    const found = new Map<string, Place & { name: string }>();
    for (const { file, lines } of this.documents) {
      lines.forEach(({ syntax, section = '' }, index) => {
        if (syntax.kind !== 'section' || found.has(section)) return;
        found.set(section, { file, line: index + 1, name: syntax.name });
      });
    }
    return [...found.values()];
  }

  /** Sorts by file, as they are read, and by line. */
  inOrder<T extends Place>(places: readonly T[]): T[] {
    const rank = ({ file }: Place): number => this.documents.findIndex((document) => document.file === file);
    return places.toSorted((a, b) => rank(a) - rank(b) || (a.line ?? 0) - (b.line ?? 0));
  }

  mapDocuments(change: (document: ConfigDocument) => ConfigDocument): ConfigFiles {
    return new ConfigFiles(this.file, this.documents.map(change), this.sources);
  }

  editLine(
    { file, line = 1 }: Place,
    change: (document: ConfigDocument, at: number) => ConfigDocument,
  ): ConfigFiles {
    return this.mapDocuments((document) => (document.file === file ? change(document, line - 1) : document));
  }

  /** Sets a key that is no list. Its repeats, which have no effect, stay. */
  withValue(section: string, key: string, value: string, kind?: TextKind): ConfigFiles {
    const [first] = this.entries(section, key);
    if (!first) return this.withValues(section, key, [value], kind);
    return this.editLine(first, (document, at) => replaceValue(document, at, value, kind));
  }

  /** Edits the file whose value is in effect, since any other would be overruled. No values unset it everywhere. */
  withValues(section: string, key: string, values: readonly string[], kind?: TextKind): ConfigFiles {
    const owner = this.entries(section, key)[0]?.file ?? this.file;
    return this.mapDocuments((document) =>
      values.length === 0 || document.file === owner
        ? setValues(document, section, key, values, kind)
        : document,
    );
  }
}
