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
    const lines = text.slice(0, offset).split("\n");
    this.line = lines.length;
    this.column = [...lines[lines.length - 1]].length + 1;
  }

  /** The text around the fault, a caret under it, and the hint. */
  excerpt(): string[] {
    const context = 50;
    const line = [...this.text.split("\n")[this.line - 1].replace(/[\p{Cc}\p{Cf}]/gu, " ")];
    const from = Math.max(0, this.column - 1 - context);
    const to = this.column + context;
    const lead = from > 0 ? "…" : "";
    const shown = lead + line.slice(from, to).join("") + (to < line.length ? "…" : "");
    const caret = `${" ".repeat(lead.length + this.column - 1 - from)}^`;
    return this.hint === undefined ? [shown, caret] : [shown, caret, `hint: ${this.hint}`];
  }
}
