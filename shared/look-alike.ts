// What to show for a character that a display or an old server lacks.

// Characters that Unicode's decompositions do not reduce, as pairs: the character, then its look-alike.
const PAIRS = [
  'ÆA æa ÐD ðd ØO øo ÞP þp ßs ĐD đd ĦH ħh ıi ȷj ĸk ĿL ŀl ŁL łl ŉn ŊN ŋn ŒO œo ŦT ŧt ƒf ẞS Əe əe',
  '¡! ¢c £L ¤* ¥Y ¦| §S ¨" ©c «< ¬- \u00ad- ®R ¯- °o ±+ ´\' µu ¶P ·. ¸, »> ×x ÷/ €E ₽P ™T №N ‰%',
  '‐- ‑- ‒- –- —- ―- −- ‘\' ’\' ‚, ‛\' “" ”" „" ′\' ″" ‹< ›> •* ∙. …_ ⁄/ ∕/ ≈~ ≤< ≥> ≠# ℃C ℉F √v ∞8',
  '←< ↑^ →> ↓v ▲^ ▼v ▶> ►> ◀< ◄< ■# □o ●* ○o ★* ☆* ♥# ♡- ✓v ✔v ✗x ✘x █# ▓# ▒# ░:',
  '─- ━- ═= │| ┃| ║| ┌+ ┐+ └+ ┘+ ├+ ┤+ ┬+ ┴+ ┼+',
  'АA БB ВB ГG ДD ЕE ЖZ ЗZ ИI КK ЛL МM НH ОO ПP РP СC ТT УY ФF ХX ЦC ЧC ШS ЩS Ъ" ЫY Ь\' ЭE ЮU ЯA',
  'аa бb вv гg дd еe жz зz иi кk лl мm нn оo пp рp сc тt уy фf хx цc чc шs щs ъ" ыy ь\' эe юu яa',
  'ЄE єe ІI іi ЈJ јj ЅS ѕs ҐG ґg',
  'ΑA ΒB ΓG ΔD ΕE ΖZ ΗH ΘO ΙI ΚK ΛL ΜM ΝN ΞX ΟO ΠP ΡP ΣS ΤT ΥY ΦF ΧX ΨP ΩO',
  'αa βb γg δd εe ζz ηn θo ιi κk λl μu νv ξx οo πp ρp ςs σs τt υu φf χx ψp ωw',
];
const ASCII_LOOK_ALIKES = pairTable(PAIRS.join(' '));
const LATIN1_LOOK_ALIKES = pairTable('μµ βß •· ∙· ˚° ĐÐ ŐÖ őö ŰÜ űü ЁË ёë ЇÏ їï');
const BLANK = /[\p{Cc}\p{Z}]/u;

/** Reads blank-separated pairs of characters as a map from the first of each to the second. */
export function pairTable(pairs: string): ReadonlyMap<string, string> {
  return new Map(pairs.split(' ').map((pair) => [pair.charAt(0), pair.charAt(1)]));
}

/** Controls and every kind of space: what a display shows as an empty cell. */
export function isBlank(character: string): boolean {
  return BLANK.test(character);
}

function isPrintableAscii(character: string): boolean {
  return character.length === 1 && character >= ' ' && character <= '~';
}

function asciiLookAlike(character: string): string {
  if (isPrintableAscii(character)) return character;
  if (isBlank(character)) return ' ';
  // The first digit of a fraction would be a wrong number.
  const decomposed = character.normalize('NFKD');
  const base = decomposed.includes('⁄') ? '?' : decomposed.charAt(0);
  return (
    ASCII_LOOK_ALIKES.get(character) ?? ASCII_LOOK_ALIKES.get(base) ?? (isPrintableAscii(base) ? base : '?')
  );
}

function latin1LookAlike(character: string): string {
  if (character >= '¡' && character <= 'ÿ') return character;
  return LATIN1_LOOK_ALIKES.get(character) ?? asciiLookAlike(character);
}

/** One printable ASCII character for each code point: itself, a look-alike, a blank for a control, or `?`. */
export function toAscii(text: string): string {
  return Array.from(text, asciiLookAlike).join('');
}

/** Like `toAscii`, but keeps the printable characters of ISO-8859-1. */
export function toLatin1(text: string): string {
  return Array.from(text, latin1LookAlike).join('');
}
