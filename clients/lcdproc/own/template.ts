import { didYouMean } from '../../../shared/nearest.ts';
import { Mistake } from './mistake.ts';

/** A number stands for so many decimals. */
export type ValueFormat = 'plain' | 'bytes' | 'duration' | number;

export type TemplatePart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'value'; readonly name: string; readonly format: ValueFormat }
  | { readonly kind: 'bar' | 'graph'; readonly name: string }
  | { readonly kind: 'time'; readonly pattern: string }
  | { readonly kind: 'fill' };

export type Template = readonly TemplatePart[];

export const RESERVED_NAMES = ['time', 'fill'];
export const VALUE_NAME = /^[\p{L}\p{N}_.-]+$/u;
const FORMATS = ['bytes', 'duration', 'bar', 'graph'];

function parseField(field: string): TemplatePart {
  const [, written = '', format] = /^([^:]*)(?::(.*))?$/s.exec(field) ?? [];
  const name = written.trim().toLowerCase();
  if (name === 'time') return { kind: 'time', pattern: format ?? '%H:%M' };
  if (name === 'fill') {
    if (format !== undefined) throw new Mistake(`has {${field}}; write {fill}`);
    return { kind: 'fill' };
  }
  if (!VALUE_NAME.test(name)) throw new Mistake(`has {${field}}, which is not a name; write {{ for a brace`);
  if (format === undefined) return { kind: 'value', name, format: 'plain' };
  const word = format.trim().toLowerCase();
  if (word === 'bar' || word === 'graph') return { kind: word, name };
  if (word === 'bytes' || word === 'duration') return { kind: 'value', name, format: word };
  if (/^\.\d$/.test(word)) return { kind: 'value', name, format: Number(word.slice(1)) };
  const advice = didYouMean(word, FORMATS) || `; use .1, ${FORMATS.join(', ')} or none`;
  throw new Mistake(`has the unknown format "${format}" in {${field}}${advice}`);
}

/** Throws a Mistake. */
export function parseTemplate(text: string): Template {
  return [...text.matchAll(/\{\{|\}\}|\{([^{}]*)\}|[^{}]+|[{}]/g)].map(({ 0: piece, 1: field }) => {
    if (field !== undefined) return parseField(field);
    if (piece === '{') throw new Mistake('has a { with no }; write {{ for a brace');
    if (piece === '}') throw new Mistake('has a } with no {; write }} for a brace');
    return { kind: 'text', text: piece === '{{' || piece === '}}' ? piece.slice(1) : piece };
  });
}

export function namesIn(template: Template): string[] {
  return template.flatMap((part) => ('name' in part ? [part.name] : []));
}
