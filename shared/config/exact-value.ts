// How a command, a path or a secret is read. docs/owners/configuration.md gives the rule with examples.
import { decodePiece } from './encoding.ts';
import { type ValueSource, quoteValue, scanValue, skipBlanks } from './line-syntax.ts';
import type { TextKind } from './schema.ts';

/** Why a value should be in quotes. With `refused`, no reading of it is safe. */
export interface QuotingFault {
  readonly refused: boolean;
  readonly cause: string;
}

export interface ExactValue {
  readonly value: string;
  /** Where the value ends in the raw line. */
  readonly valueEnd: number;
  readonly guessedEncoding: boolean;
  readonly quotingFault?: QuotingFault | undefined;
}

/** Outside quotes, LCDproc 0.5.9 takes none of these in a value. */
const NOT_IN_A_WORD = /[ \t=[\]]/;
const MARK_THEN_BLANK = /^[#;]+(?:[ \t]|$)/;
/** Skips escapes and quoted text as a shell does, and captures a `#` or `;` that follows a blank. */
const QUOTED_OR_MARK = /\\.|"(?:\\.|[^"\\])*"|'[^']*'|(?<=[ \t])([#;])/gs;

/** Where a value that is taken as typed stops. A `;` after a blank may start a comment or a second command. */
function findComment({ raw, valueStart }: ValueSource, kind: TextKind): number | 'unclear' {
  for (const { index, 1: mark } of raw.slice(valueStart).matchAll(QUOTED_OR_MARK)) {
    if (mark === undefined) continue;
    if (mark === ';' && kind === 'command') return 'unclear';
    if (MARK_THEN_BLANK.test(raw.slice(valueStart + index))) return valueStart + index;
  }
  return raw.length;
}

function endOfText({ raw, valueStart, encoding }: ValueSource, limit: number): number {
  let end = valueStart;
  for (let at = end; at < limit; at = skipBlanks(raw, end, encoding)) end = at + 1;
  return end;
}

/** A line that LCDproc 0.5.9 reads keeps its meaning. Any other is taken as typed, or refused. */
export function readExactValue(source: ValueSource, kind: TextKind): ExactValue {
  const { raw, valueStart, encoding } = source;
  const result = (piece: string, valueEnd: number, quotingFault?: QuotingFault): ExactValue => {
    const { text, guessed } = decodePiece(piece, encoding);
    return { value: text, valueEnd, guessedEncoding: guessed, quotingFault };
  };
  const asTyped = (limit: number, fault?: QuotingFault): ExactValue => {
    const end = endOfText(source, limit);
    return result(raw.slice(valueStart, end), end, fault);
  };
  const refuse = (mark: string): ExactValue =>
    asTyped(raw.length, { refused: true, cause: `has a ${mark} that may or may not start a comment` });

  const { value, valueEnd, outsideQuotes } = scanValue(source);
  const usual = result(value, valueEnd);
  const markAt = skipBlanks(raw, valueEnd, encoding);
  const mark = raw.charAt(markAt);
  const markTouches = mark !== '' && markAt === valueEnd;
  if (!markTouches && !NOT_IN_A_WORD.test(outsideQuotes)) return usual;

  if (markTouches && outsideQuotes === '') {
    const looksLikeComment = MARK_THEN_BLANK.test(raw.slice(markAt));
    if (valueEnd > valueStart) {
      // The quotes say where the value ends, but a shell would read on.
      return kind !== 'command' || (mark === '#' && looksLikeComment) ? usual : refuse(mark);
    }
    if (looksLikeComment) return kind === 'secret' ? refuse(mark) : usual;
  }
  const commentAt = findComment(source, kind);
  if (commentAt === 'unclear') return refuse(';');
  const cause = `includes the ${mark} and the text after it, which is not read as a comment`;
  return asTyped(commentAt, commentAt > markAt ? { refused: false, cause } : undefined);
}

/** Says how to write the line so that it has one meaning. */
export function quotingMessage(key: string, value: string, kind: TextKind, { cause }: QuotingFault): string {
  const spelling = kind === 'secret' ? '"THE SECRET"' : quoteValue(value, true);
  return `${key} ${cause}. If all of it is the value, write ${key}=${spelling}. To add a comment, put " # " after the closing quote`;
}
