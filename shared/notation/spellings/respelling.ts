import { ProblemSyntaxError } from "../error.js";

/** A text on its way to the plain syntax. It remembers where each character came from, so errors keep their place. */
export class Respelling {
  text: string;
  /** Whether each name that the text itself declares is a variable. */
  readonly declared = new Map<string, boolean>();
  /** For each character, and for the end, its offset in the source. */
  private origins: number[];
  private readonly source: string;

  constructor(source: string) {
    this.source = this.text = source;
    this.origins = Array.from({ length: source.length + 1 }, (_, offset) => offset);
  }

  /** The pattern must be global. A function returns null to keep a match. New text maps to the start of its match. */
  replace(pattern: RegExp, replacement: string | ((match: RegExpExecArray) => string | null)): void {
    const { text: old } = this;
    const origins: number[] = [];
    let text = "";
    let copied = 0;
    for (const match of old.matchAll(pattern)) {
      const spelling = typeof replacement === "string" ? replacement : replacement(match);
      if (spelling === null || spelling === match[0]) continue;
      text += old.slice(copied, match.index) + spelling;
      while (copied < match.index) origins.push(this.origins[copied++]);
      while (origins.length < text.length) origins.push(this.origins[copied]);
      copied += match[0].length;
    }
    if (copied === 0) return;
    this.text = text + old.slice(copied);
    this.origins = origins.concat(this.origins.slice(copied));
  }

  /** Throws at the first match of the pattern, if there is one. */
  refuse(pattern: RegExp, message: string, hint: string): void {
    const offset = this.text.search(pattern);
    if (offset >= 0) throw this.error(message, hint, offset);
  }

  /** `offset` is in the text as it now is. The error shows the source. */
  error(message: string, hint: string | undefined, offset: number): ProblemSyntaxError {
    return new ProblemSyntaxError(message, this.source, this.origins[offset], hint);
  }
}
