import { ProblemSyntaxError } from "../error.js";
import { isSign, QUOTED_NAME } from "../symbols.js";

/** "+" is the infix AC symbol, however it is written. "plus" is the character + where it is a free symbol. */
export type Token = "name" | "number" | "(" | ")" | "," | "+" | "plus" | "*" | "^" | "=?" | "end";

const SPACE = /\s*/y;
const NAME = new RegExp(String.raw`[\p{L}_][\p{L}\p{Nd}_']*|${QUOTED_NAME.source}`, "uy");

type Kind = Token | "space" | "other";

/** The token that each ASCII character begins. Only other characters need the slower patterns above. */
const KINDS = Array.from({ length: 128 }, (_, code): Kind => {
  const character = String.fromCharCode(code);
  const mark = (["(", ")", ",", "+", "*", "^", "=?"] as const).find((token) => token[0] === character);
  return mark ?? (/\w/.test(character) ? (/\d/.test(character) ? "number" : "name") : code === 32 ? "space" : "other");
});

/** Reads one token ahead. */
export class Lexer {
  token: Token = "end";
  /** Where the token starts. */
  offset = 0;
  /** True only if the last name is plain ASCII. */
  isAscii = true;
  private tokenEnd = 0;
  private previousEnd = 0;

  /** `infix` is the AC symbol, or null if that is a prefix symbol. */
  constructor(
    private readonly text: string,
    private readonly infix: string | null,
  ) {
    this.advance();
  }

  get spelling(): string {
    return this.text.slice(this.offset, this.tokenEnd);
  }

  get startsLine(): boolean {
    return this.text.slice(this.previousEnd, this.offset).includes("\n");
  }

  at(token: Token): boolean {
    return this.token === token;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  advance(): void {
    this.previousEnd = this.tokenEnd;
    let at = this.tokenEnd;
    while (this.kindAt(at) === "space") at++;
    if (this.kindAt(at) === "other") at = this.endOf(SPACE, at);
    const kind = this.kindAt(at);
    this.offset = at;
    this.tokenEnd = at + 1;
    if (this.infix !== "+" && this.readOwnSum(kind)) return;
    if (kind === "end") this.offset = this.tokenEnd = this.previousEnd;
    else if (kind === "=?" && this.text.startsWith("?", at + 1)) this.tokenEnd++;
    else if (kind === "number") while (this.kindAt(this.tokenEnd) === "number") this.tokenEnd++;
    else if (kind === "name" || kind === "other") this.readName();
    this.token = kind === "other" ? "name" : (kind as Token);
  }

  error(message: string, hint?: string, offset: number = this.offset): ProblemSyntaxError {
    return new ProblemSyntaxError(message, this.text, offset, hint);
  }

  expected(what: string, hint?: string): ProblemSyntaxError {
    const found = this.token === "end" ? "the end of the text" : `"${this.spelling.slice(0, 40)}"`;
    return this.error(`expected ${what}, found ${found}`, hint);
  }

  /** For an AC symbol other than +: reads that symbol or a free +. False if the next token is neither. */
  private readOwnSum(kind: Kind): boolean {
    const { infix, text, offset } = this;
    const end = offset + (infix?.length ?? 0);
    // A word must be whole, and after a number a star is a multiplicity.
    const isInfix =
      infix !== null &&
      text.startsWith(infix, offset) &&
      this.endOf(NAME, offset) <= end &&
      !(kind === "*" && this.token === "number");
    if (!isInfix && kind !== "+") return false;
    if (isInfix) this.tokenEnd = end;
    this.token = isInfix ? "+" : "plus";
    return true;
  }

  private readName(): void {
    let end = this.offset;
    while (this.kindAt(end) === "name" || this.kindAt(end) === "number") end++;
    this.isAscii = this.kindAt(end) !== "other";
    this.tokenEnd = this.isAscii ? end : this.endOf(NAME, this.offset);
    if (this.tokenEnd === this.offset) throw this.strayCharacter();
  }

  private kindAt(offset: number): Kind {
    if (offset >= this.text.length) return "end";
    const code = this.text.charCodeAt(offset);
    return code < KINDS.length ? KINDS[code] : "other";
  }

  private endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  private strayCharacter(): ProblemSyntaxError {
    const code = this.text.codePointAt(this.offset) as number;
    const character = String.fromCodePoint(code);
    if (character === "`")
      return this.error("a name in backticks has no space, quote or backslash, and ends in another backtick");
    if (character === "-") return this.error("ACh has no inverse", "move the term to the other side");
    const shown = /\p{C}/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}` : `"${character}"`;
    const hint =
      this.infix === "+" && isSign(character)
        ? "a problem looks like h(x) + y =? f(a, 2*z), x =? h^2(u); if this is your AC symbol, say so with --sum"
        : "a problem looks like: h(x) + y =? f(a, 2*z), x =? h^2(u)";
    return this.error(`unexpected character ${shown}`, hint);
  }
}
