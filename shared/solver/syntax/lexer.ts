import { ProblemSyntaxError } from "./error.js";

export type Token = "name" | "number" | "(" | ")" | "," | "+" | "*" | "^" | "=?" | "end";

const SPACE = /\s*/y;
const NAME = /[\p{L}_][\p{L}\p{Nd}_']*/uy;
const NUMBER = /[0-9]+/y;

/** Reads one token ahead. */
export class Lexer {
  token: Token = "end";
  /** Where the token starts. */
  offset = 0;
  private tokenEnd = 0;
  private previousEnd = 0;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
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
    this.offset = this.endOf(SPACE, this.tokenEnd);
    this.tokenEnd = this.offset + 1;
    const character = this.text[this.offset];
    switch (character) {
      case undefined:
        this.token = "end";
        this.offset = this.tokenEnd = this.previousEnd;
        break;
      case "(":
      case ")":
      case ",":
      case "+":
      case "*":
      case "^":
        this.token = character;
        break;
      case "=":
        this.token = "=?";
        if (this.text[this.tokenEnd] === "?") this.tokenEnd++;
        break;
      default:
        this.token = character >= "0" && character <= "9" ? "number" : "name";
        this.tokenEnd = this.endOf(this.token === "number" ? NUMBER : NAME, this.offset);
        if (this.tokenEnd === this.offset) throw this.strayCharacter();
    }
  }

  error(message: string, hint?: string, offset: number = this.offset): ProblemSyntaxError {
    return new ProblemSyntaxError(message, this.text, offset, hint);
  }

  expected(what: string, hint?: string): ProblemSyntaxError {
    const found = this.token === "end" ? "the end of the text" : `"${this.spelling.slice(0, 40)}"`;
    return this.error(`expected ${what}, found ${found}`, hint);
  }

  private endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  private strayCharacter(): ProblemSyntaxError {
    const code = this.text.codePointAt(this.offset) as number;
    const character = String.fromCodePoint(code);
    if (character === "-") return this.error("ACh has no inverse", "move the term to the other side");
    const shown = /\p{C}/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}` : `"${character}"`;
    return this.error(`unexpected character ${shown}`, "a problem looks like: h(x) + y =? f(a, 2*z), x =? h^2(u)");
  }
}
