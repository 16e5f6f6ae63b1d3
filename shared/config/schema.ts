export interface Size {
  readonly width: number;
  readonly height: number;
}

/**
 * Text that must reach its reader unchanged: a `#` does not cut it short, it keeps the quotes inside it, and its
 * accents stay as they were typed. A `secret` is also kept out of messages.
 */
export type TextKind = 'command' | 'path' | 'secret';
export const TEXT_KINDS: readonly TextKind[] = ['command', 'path', 'secret'];

/** The type of a key's value, with its range. */
export type ValueSpec =
  | {
      readonly type: 'string';
      readonly kind?: TextKind;
      readonly pattern?: RegExp;
      readonly expected?: string;
    }
  | { readonly type: 'boolean' }
  | {
      readonly type: 'integer';
      readonly min?: number;
      readonly max?: number;
      readonly oneOf?: readonly number[];
    }
  /** A value under `floor` is allowed, and counts as `floor`. */
  | { readonly type: 'number'; readonly min?: number; readonly max?: number; readonly floor?: number }
  | { readonly type: 'size'; readonly max?: Size }
  /** One of `values`, in any case. `aliases` are other spellings, in lower case. */
  | {
      readonly type: 'choice';
      readonly values: readonly string[];
      readonly aliases?: Readonly<Record<string, string>>;
    }
  /** A boolean read as `on` or `off`, or the word `third`, for which `2` also stands. */
  | { readonly type: 'three-way'; readonly third: string }
  /** A device's path. The server keeps its group, or `group` while the device is missing. */
  | { readonly type: 'device'; readonly group?: string };

/**
 * `deprecated` has a successor and `obsolete` has none; neither has any effect. `ignored` is a key of
 * LCDproc's that is accepted in silence and has no effect here.
 */
export type KeyStatus = 'current' | 'deprecated' | 'obsolete' | 'ignored';

/** What takes the place of a value that an older release allowed. */
export interface Successor {
  readonly value: string;
  /** For a driver: the keys with which its successor does the same job. */
  readonly keys?: Readonly<Record<string, string>>;
}

/** Another key of the section has one of these values. */
export interface Condition {
  readonly key: string;
  readonly is: readonly string[];
}

export type KeySpec = ValueSpec & {
  readonly help: string;
  /** As it would be written in the file. */
  readonly default?: string | number | boolean;
  /** Defaults that depend on another key of the section, by that key's value in lower case. */
  readonly defaultBy?: {
    readonly key: string;
    readonly values: Readonly<Record<string, string | number | boolean>>;
  };
  /** The driver cannot start while the key counts and has no value, so `lcdconf check` calls that an error. */
  readonly required?: boolean;
  /** For an address to listen on: the key without which the driver refuses any but loopback. */
  readonly guardedBy?: string;
  /** No two keys of the section that have this may have the same value, as with pins. */
  readonly distinct?: boolean;
  readonly status?: KeyStatus;
  /** For a deprecated key: the key of the same section that took its place. */
  readonly replacedBy?: string;
  /** Values of older releases, in lower case, that `lcdconf migrate` rewrites. */
  readonly replacedValues?: Readonly<Record<string, Successor>>;
  /** What the wizard offers for a key that has no default. */
  readonly suggested?: string;
  /** The key may be repeated, and all its values count. Otherwise the first wins. */
  readonly list?: boolean;
  /** A bad value stops the start, where falling back to the default would do harm. */
  readonly strict?: boolean;
  /** A new user must decide on it, so the wizard asks. */
  readonly important?: boolean;
  /** A reload cannot change it. */
  readonly needsRestart?: boolean;
  /** The key counts only while this holds, or all of these. */
  readonly onlyWhen?: Condition | readonly Condition[];
  /** For a family of keys such as `KeyMap_*`: what the star may stand for, in lower case. */
  readonly suffix?: RegExp;
};

export const isCurrent = (spec: KeySpec): boolean => (spec.status ?? 'current') === 'current';

export function textKindOf(spec: ValueSpec): TextKind | undefined {
  if (spec.type === 'device') return 'path';
  return spec.type === 'string' ? spec.kind : undefined;
}

export const conditionsOf = ({ onlyWhen = [] }: KeySpec): Condition[] => [onlyWhen].flat();

/** Declares a section. A name that ends in `*` is a family of keys. */
export interface SectionSchema {
  readonly help: string;
  readonly keys: Readonly<Record<string, KeySpec>>;
  /** Keys that are not declared pass without a warning. */
  readonly open?: boolean;
}

type ValueOf<K> = K extends { type: 'boolean' }
  ? boolean
  : K extends { type: 'integer' | 'number' }
    ? number
    : K extends { type: 'size' }
      ? Size
      : K extends { type: 'choice'; values: readonly (infer Choice)[] }
        ? Choice
        : K extends { type: 'three-way'; third: infer Third }
          ? 'on' | 'off' | Third
          : string;

/** The typed values of a section. A family is a map from lower-case suffix to value. */
export type ConfigOf<S extends SectionSchema> = {
  readonly [Name in keyof S['keys']]: Name extends `${string}*`
    ? ReadonlyMap<string, ValueOf<S['keys'][Name]>>
    : S['keys'][Name] extends { list: true }
      ? readonly ValueOf<S['keys'][Name]>[]
      : S['keys'][Name] extends { default: unknown }
        ? ValueOf<S['keys'][Name]>
        : ValueOf<S['keys'][Name]> | undefined;
};

/** Keeps the literal types of a schema, from which `ConfigOf` derives those of its values. */
export function defineSchema<const S extends SectionSchema>(schema: S): S {
  return schema;
}

export interface DeclaredKey {
  /** As the schema spells it, with its star if it is a family. */
  readonly name: string;
  readonly spec: KeySpec;
  /** What the star stands for. */
  readonly suffix?: string;
}

/** Looks a key up, ignoring case. */
export function findKey(schema: SectionSchema, key: string): DeclaredKey | undefined {
  const wanted = key.toLowerCase();
  let family: DeclaredKey | undefined;
  for (const [name, spec] of Object.entries(schema.keys)) {
    const lower = name.toLowerCase();
    if (!lower.endsWith('*')) {
      if (lower === wanted) return { name, spec };
    } else if (wanted.startsWith(lower.slice(0, -1))) {
      const suffix = wanted.slice(lower.length - 1);
      if (spec.suffix?.test(suffix) ?? suffix !== '') family ??= { name, spec, suffix };
    }
  }
  return family;
}
