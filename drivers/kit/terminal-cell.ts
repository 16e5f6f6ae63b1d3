const BLANK = /[\p{Cc}\p{Zl}\p{Zp}]/u;
const NO_WIDTH = /[\p{M}\p{Cf}\p{Cs}\p{Cn}\p{Default_Ignorable_Code_Point}\u06de\u1160-\u11ff\ud7b0-\ud7ff]/u;
// East Asian wide and full-width blocks, and what terminals draw as emoji.
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2329\u232a\u2630-\u2637\u268a-\u268f\u2e80-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1d300}-\u{1d376}\u{1f200}-\u{1f2ff}\u{20000}-\u{3ffff}]/u;

/** A character that takes exactly one column of a terminal and cannot control it. */
export function terminalCell(character: string): string {
  if (character.length === 1 && character >= ' ' && character <= '~') return character;
  if (BLANK.test(character)) return ' ';
  return NO_WIDTH.test(character) || DOUBLE_WIDTH.test(character) ? '?' : character;
}
