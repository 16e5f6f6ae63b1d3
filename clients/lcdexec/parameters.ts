import { resolveSection } from '../../shared/config/resolve.ts';
import { clamp } from '../../shared/numbers.ts';
import type { ClientSettings } from '../common/index.ts';
import type { MenuHolder } from '../library/index.ts';
import { ALPHA, CHECKBOX, IP, NUMERIC, RING, SLIDER, TYPE_KEY } from './schemas.ts';

/** Adds a parameter's item to a menu, and gives a function that reads its value for the command. */
export type AddParameter = (menu: MenuHolder) => () => string;

type Reader = (settings: ClientSettings, name: string, fail: (cause: string) => never) => AddParameter;

function range(
  { Value, MinValue, MaxValue }: Record<'Value' | 'MinValue' | 'MaxValue', number>,
  fail: (cause: string) => never,
): { min: number; max: number; value: number } {
  if (MinValue > MaxValue) fail(`has MinValue ${MinValue} above MaxValue ${MaxValue}`);
  return { min: MinValue, max: MaxValue, value: clamp(Value, MinValue, MaxValue) };
}

const asText =
  (item: { readonly value: string | number }): (() => string) =>
  () =>
    String(item.value);

const READERS: Readonly<Record<(typeof TYPE_KEY.values)[number], Reader>> = {
  Slider(settings, name, fail) {
    const config = settings.section(name, SLIDER);
    const options = {
      ...range(config, fail),
      text: config.DisplayName ?? name,
      step: config.StepSize,
      minText: config.MinText ?? String(config.MinValue),
      maxText: config.MaxText ?? String(config.MaxValue),
    };
    return (menu) => asText(menu.add('slider', options));
  },

  Numeric(settings, name, fail) {
    const config = settings.section(name, NUMERIC);
    const options = { ...range(config, fail), text: config.DisplayName ?? name };
    return (menu) => asText(menu.add('numeric', options));
  },

  Ring(settings, name, fail) {
    const { DisplayName: text = name, String: strings, Value } = settings.section(name, RING);
    if (strings.length === 0) fail('is a Ring with nothing to choose; add String= lines');
    return (menu) => {
      const item = menu.add('ring', { text, strings, value: Value % strings.length });
      return () => strings[item.value] ?? '';
    };
  },

  Checkbox(settings, name) {
    const config = settings.section(name, CHECKBOX);
    const { DisplayName: text = name, Value: value, AllowGray: allowGray } = config;
    const texts = { off: config.OffText, on: config.OnText, gray: config.GrayText };
    return (menu) => {
      const item = menu.add('checkbox', { text, value, allowGray });
      return () => texts[item.value];
    };
  },

  Alpha(settings, name, fail) {
    const config = settings.section(name, ALPHA);
    const { Value: value, MinLength: minLength, MaxLength: maxLength } = config;
    if (minLength > maxLength) fail(`has MinLength ${minLength} above MaxLength ${maxLength}`);
    const options = {
      text: config.DisplayName ?? name,
      value: [...value].slice(0, maxLength).join(''),
      minLength,
      maxLength,
      allowCaps: false,
      allowNonCaps: false,
      allowNumbers: false,
      allowedExtra: config.AllowedChars,
    };
    return (menu) => asText(menu.add('alpha', options));
  },

  IP(settings, name) {
    const { DisplayName: text = name, Value, V6: v6 } = settings.section(name, IP);
    const value = Value || (v6 ? '0:0:0:0:0:0:0:0' : '0.0.0.0');
    return (menu) => asText(menu.add('ip', { text, value, v6 }));
  },
};

export const readParameter: Reader = (settings, name, fail) => {
  const { config, problems } = resolveSection(settings.settings, name, {
    help: '',
    keys: { Type: TYPE_KEY },
  });
  if (config.Type) return READERS[config.Type](settings, name, fail);
  settings.check(problems);
  return fail(`has no Type=; it can be ${TYPE_KEY.values.join(', ')}`);
};
