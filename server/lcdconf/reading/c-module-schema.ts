// A C module does not say which keys it has, so this is what can be known without it.
import { type KeySpec, type SectionSchema, textKindOf } from '../../../shared/config/schema.ts';

/** Graphic displays give theirs in pixels. */
export const C_SIZE = { type: 'size', max: { width: 9999, height: 9999 } } as const;

/** Real files leave a number empty when their connection does not use it. */
const C_INTEGER = {
  type: 'string',
  pattern: /^([+-]?(0x[\da-f]+|\d+))?$/i,
  expected: 'a whole number',
} as const;

/** The module's ranges and choices are wider than ours, and a default that depends on another key may differ. */
function loosened(spec: KeySpec): KeySpec {
  const { type, help, list, suffix, onlyWhen } = spec;
  const common = { help, list, suffix, default: onlyWhen ? undefined : spec.default };
  if (type === 'size') return { ...common, ...C_SIZE };
  if (type === 'integer') return { ...common, ...C_INTEGER };
  return type === 'boolean' ? { ...common, type } : { ...common, type: 'string', kind: textKindOf(spec) };
}

/** `twin` is the schema of the built-in driver that left its section to the module. */
export function cModuleSchema(runner: SectionSchema, twin: SectionSchema | undefined): SectionSchema {
  const borrowed = Object.entries(twin?.keys ?? {}).map(([name, spec]) => [name, loosened(spec)] as const);
  const Size = { help: runner.keys['Size']?.help ?? '', ...C_SIZE };
  return { ...runner, keys: { ...runner.keys, Size, ...Object.fromEntries(borrowed) } };
}
