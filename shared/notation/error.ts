import { locate } from "../files/index.js";

/** A fault in the text of a problem or term, with its place. Lines and columns count from 1. */
export class ProblemSyntaxError extends Error {
  readonly text: string;
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly hint: string | undefined;

  constructor(message: string, text: string, offset: number, hint?: string) {
    super(message);
    this.name = "ProblemSyntaxError";
    this.text = text;
    this.offset = offset;
    this.hint = hint;
    ({ line: this.line, column: this.column } = locate(text, offset));
  }

  /** The text around the fault, a caret under it, and the hint. */
  excerpt(): string[] {
    return locate(this.text, this.offset).excerpt.concat(this.hint === undefined ? [] : `hint: ${this.hint}`);
  }
}
