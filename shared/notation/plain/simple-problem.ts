/**
 * The fast path for checking a short problem in the simplest syntax. It builds no terms and allocates nothing. The
 * `producer` and `small-*` benchmarks pay for it: with the parser in its place, `producer` takes a third longer.
 *
 * A name must be one ASCII letter and up to five digits, and must not look like a misspelt h. So it accepts no text
 * that the parser refuses or that warnings.ts warns about. Every other text is left to the parser.
 */

const MAX_LENGTH = 400;
const MAX_NAME_DIGITS = 5;

/** With these limits, no product of multiplicities comes near 2^53. */
const MAX_NUMBER_DIGITS = 2;
const MAX_FACTORS = 5;

const [SPACE, OPEN, CLOSE, TIMES, PLUS, COMMA, EQUALS, QUERY, POWER, DIGIT_0, A, H, S, Z] = new TextEncoder().encode(
  " ()*+,=?^0ahsz",
);

const DECLINED = -1;

/** The names so far, as numbers, and the arity of each. */
const names = new Int32Array(MAX_LENGTH);
const arities = new Int32Array(MAX_LENGTH);

/** For each open bracket: the name before it, its number of arguments so far, and the number of h above its content. */
const heads = new Int32Array(MAX_LENGTH);
const argumentCounts = new Int32Array(MAX_LENGTH);
const depths = new Int32Array(MAX_LENGTH);

let nameCount = 0;

/** The height of the problem, or null if it must be left to the parser. */
export function heightIfSimple(text: string): number | null {
  if (text.length > MAX_LENGTH) return null;
  nameCount = 0;
  let at = 0;
  let open = 0;
  let height = 0;
  let factors = 0;
  let isRightSide = false;
  for (;;) {
    at = afterSpaces(text, at);
    if (isDigit(codeAt(text, at))) {
      const end = afterDigits(text, at);
      if (codeAt(text, at) === DIGIT_0 || end - at > MAX_NUMBER_DIGITS || codeAt(text, end) !== TIMES) return null;
      if (++factors > MAX_FACTORS) return null;
      at = end + 1;
    }
    const nameEnd = afterDigits(text, at + 1);
    const name = nameIn(text, at, nameEnd);
    if (name === DECLINED) return null;
    at = name === H && codeAt(text, nameEnd) === POWER ? afterDigits(text, nameEnd + 1) : nameEnd;
    if (at === nameEnd + 1 || at > nameEnd + 1 + MAX_NUMBER_DIGITS) return null;
    if (codeAt(text, at) === OPEN) {
      const power = name !== H ? 0 : at === nameEnd ? 1 : Number(text.slice(nameEnd + 1, at));
      open++;
      heads[open] = name;
      argumentCounts[open] = 1;
      depths[open] = depths[open - 1] + power;
      at++;
      continue;
    }
    if (name === H || !admits(name, 0)) return null;
    height = Math.max(height, depths[open]);
    for (; open > 0 && codeAt(text, at) === CLOSE; open--, at++) {
      if (heads[open] === H ? argumentCounts[open] > 1 : !admits(heads[open], argumentCounts[open])) return null;
    }
    at = afterSpaces(text, at);
    if (at === text.length) return open === 0 && isRightSide && hasVariable() ? height : null;
    const mark = codeAt(text, at++);
    if (mark === PLUS) continue;
    if (mark === COMMA && open > 0) argumentCounts[open]++;
    else if (open > 0 || mark !== (isRightSide ? COMMA : EQUALS)) return null;
    else {
      isRightSide = !isRightSide;
      if (isRightSide && codeAt(text, at) === QUERY) at++;
    }
  }
}

/** Encodes a name as a number. Digits count from 1, so that x, x0 and x00 differ. The name h becomes H. */
function nameIn(text: string, start: number, end: number): number {
  const letter = codeAt(text, start);
  const lowerCase = letter | 32;
  if (lowerCase < A || lowerCase > Z || end - start > 1 + MAX_NAME_DIGITS) return DECLINED;
  if (lowerCase === H && (letter !== H || end > start + 1)) return DECLINED;
  let index = 0;
  for (let at = start + 1; at < end; at++) index = 11 * index + codeAt(text, at) - DIGIT_0 + 1;
  return 128 * index + letter;
}

/** A variable begins with a capital, or with a letter from s on. A problem without variables may earn a warning. */
function hasVariable(): boolean {
  for (let i = 0; i < nameCount; i++) if (arities[i] === 0 && (names[i] % 128 < A || names[i] % 128 >= S)) return true;
  return false;
}

/** False if the name has had another arity. */
function admits(name: number, arity: number): boolean {
  for (let i = 0; i < nameCount; i++) if (names[i] === name) return arities[i] === arity;
  names[nameCount] = name;
  arities[nameCount++] = arity;
  return true;
}

/** Reading past the end of a string would make V8 drop the optimised code. */
function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : 0;
}

function isDigit(code: number): boolean {
  return code >= DIGIT_0 && code < DIGIT_0 + 10;
}

function afterDigits(text: string, from: number): number {
  let at = from;
  while (isDigit(codeAt(text, at))) at++;
  return at;
}

function afterSpaces(text: string, from: number): number {
  let at = from;
  while (codeAt(text, at) === SPACE) at++;
  return at;
}
