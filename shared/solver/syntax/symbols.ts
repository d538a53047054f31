/** How the AC symbol and the homomorphism are written. Only reading and printing know. */
export interface Symbols {
  /** An infix sign such as `*`, an infix word such as `_xor_`, or the name of a prefix symbol. */
  readonly sum: string;
  /** A name, or `NO_HOM`. */
  readonly hom: string;
}

export const DEFAULT_SYMBOLS: Symbols = { sum: "+", hom: "h" };

/** Makes h an ordinary name, and nothing a homomorphism. */
export const NO_HOM = "-";

/** Any other name stands between backticks. Lines of unifiers are JSON with no escapes, so no name may need one. */
export const QUOTED_NAME = /`[^`"\\\s\p{C}]{1,1000}`/u;

const PLAIN_NAME = /^[\p{L}_][\p{L}\p{Nd}_']*$/u;
const SIGN = /^(?![=?]+$|=\?)[^\p{L}\p{N}\p{C}\s_'()[\]{},"\\`^]{1,8}$/u;
const INFIX_WORD = /^_(\p{L}[\p{L}\p{Nd}]*)_$/u;

export function isPlainName(text: string): boolean {
  return PLAIN_NAME.test(text) && text === text.normalize("NFKC");
}

export function isName(text: string): boolean {
  return PLAIN_NAME.test(text) || QUOTED_NAME.exec(text)?.[0] === text;
}

export function isSign(text: string): boolean {
  return SIGN.test(text);
}

/** One object for the default, so that `===` tells it. */
export function symbolsOf({ sum = "+", hom = "h" }: Partial<Symbols> = DEFAULT_SYMBOLS): Symbols {
  return sum === "+" && hom === "h" ? DEFAULT_SYMBOLS : { sum, hom };
}

/** What stands between summands; null for a prefix symbol. */
export function infixOf({ sum }: Symbols): string | null {
  return sum === "+" || isSign(sum) ? sum : (INFIX_WORD.exec(sum)?.[1] ?? null);
}

/** Writes sums one summand at a time. Concatenation shares its operands, where `join` would copy them. */
export class SumNotation {
  readonly joint: string;
  readonly opening: string;

  constructor(symbols: Symbols) {
    const infix = infixOf(symbols);
    this.joint = infix === null ? ", " : ` ${infix} `;
    this.opening = infix === null ? `${symbols.sum}(` : "";
  }

  get isInfix(): boolean {
    return this.opening === "";
  }

  add(sum: string, summand: string): string {
    return sum === "" ? summand : sum + this.joint + summand;
  }

  finish(sum: string, summands: number): string {
    return this.isInfix || summands < 2 ? sum : `${this.opening}${sum})`;
  }
}

const PLUS = new SumNotation(DEFAULT_SYMBOLS);

export function sumNotationOf(symbols: Symbols): SumNotation {
  return symbols.sum === "+" ? PLUS : new SumNotation(symbols);
}
