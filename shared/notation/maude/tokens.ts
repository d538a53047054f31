/** Maude's tokens, and where its statements end. */

import { type Fault, type Place, placeIn } from "../../files/index.js";

export interface Token {
  readonly text: string;
  readonly offset: number;
  readonly line: number;
}

/** A command or declaration that cannot be read, or that no engine takes. */
export class Refusal extends Error {
  readonly token: Token;

  constructor(message: string, token: Token) {
    super(message);
    this.token = token;
  }
}

/** A comment, a string, a character that is a token by itself, or a run of other characters. */
const TOKEN = /(\*\*\*|---)([ \t]*\()?|"(?:[^"\\\n]|\\.)*"|[()[\]{},]|(?:`[()[\]{},]|[^\s()[\]{},])+/g;

export class MaudeText {
  readonly tokens: Token[] = [];
  private readonly lineStarts = [0];

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    for (const { index } of text.matchAll(/\n/g)) this.lineStarts.push(index + 1);
  }

  /** Throws `Refusal`. */
  scan(): void {
    const { text, lineStarts } = this;
    const pattern = new RegExp(TOKEN);
    let line = 1;
    for (let found = pattern.exec(text); found !== null; found = pattern.exec(text)) {
      while (lineStarts[line] <= found.index) line++;
      const token = { text: found[0], offset: found.index, line };
      if (found[1] === undefined) this.tokens.push(token);
      else if (found[2] === undefined) pattern.lastIndex = lineStarts[line] ?? text.length;
      else pattern.lastIndex = this.endOfComment(pattern.lastIndex, token);
    }
  }

  placeOf({ offset, line }: Token): Place {
    const start = this.lineStarts[line - 1];
    return placeIn(
      this.file,
      this.text.slice(start, Math.min(offset + 200, this.lineStarts[line] ?? Infinity)),
      offset - start,
      line,
    );
  }

  /** Gives a `Refusal` its place, and rethrows any other error. */
  faultOf(error: unknown): Fault {
    if (!(error instanceof Refusal)) throw error;
    return { ...this.placeOf(error.token), message: error.message };
  }

  /** Some tokens as they were written, for a message. */
  quote(tokens: readonly Token[]): string {
    const [first, last] = [tokens[0], tokens[tokens.length - 1]];
    const end = Math.min(last.offset + last.text.length, first.offset + 150);
    return `"${this.text.slice(first.offset, end).replace(/\s+/g, " ")}" at ${this.file}:${first.line}`;
  }

  slice(first: Token, last: Token): string {
    return this.text.slice(first.offset, last.offset + last.text.length);
  }

  /**
   * The tokens from `start` up to a full stop, and the index after the stop. No tokens if there is none. A full stop may
   * be an operator too, so it ends a statement only outside brackets, and only if `mayEnd` accepts the token after it.
   */
  statementAt(start: number, mayEnd: (stop: Token, next: Token) => boolean): [tokens: Token[], next: number] {
    const { tokens } = this;
    let depth = 0;
    for (let at = start; at < tokens.length; at++) {
      const token = tokens[at];
      const next: Token | undefined = tokens[at + 1];
      depth += Number(token.text === "(") - Number(token.text === ")");
      // A bracket that is never closed must not swallow the statements after it.
      const isOpen = depth > 0 && next?.line === token.line;
      if (!token.text.endsWith(".") || isOpen || (next !== undefined && !mayEnd(token, next))) continue;
      const last = token.text === "." ? [] : [{ ...token, text: token.text.slice(0, -1) }];
      return [tokens.slice(start, at).concat(last), at + 1];
    }
    return [[], tokens.length];
  }

  private endOfComment(from: number, opening: Token): number {
    for (let [at, depth] = [from, 1]; at < this.text.length; at++) {
      depth += Number(this.text[at] === "(") - Number(this.text[at] === ")");
      if (depth === 0) return at + 1;
    }
    throw new Refusal(
      "a comment that begins with a bracket lasts until the bracket is closed, and this one is never closed",
      opening,
    );
  }
}

/** The index after the bracket that closes the one at `start`. */
export function afterGroup(tokens: readonly Token[], start: number): number {
  let [at, depth] = [start, 0];
  do {
    depth += Number("([{".includes(tokens[at].text)) - Number(")]}".includes(tokens[at].text));
    at++;
  } while (depth > 0 && at < tokens.length);
  return at;
}

/** Reads one sort, such as `S`, `List{S}` or the kind `[S]`. A kind is named by its first sort. */
export function sortAt(tokens: readonly Token[], start: number): [sort: string, next: number] {
  const joined = (from: number, to: number): string =>
    tokens
      .slice(from, to)
      .map(({ text }) => text)
      .join("")
      .replaceAll("`", "");
  if (tokens[start]?.text === "[" && tokens[start + 1]?.text !== "[")
    return [`[${sortAt(tokens, start + 1)[0]}]`, afterGroup(tokens, start)];
  let end = start + 1;
  while (tokens[end]?.text === "{") end = afterGroup(tokens, end);
  return [joined(start, end), end];
}

export function sortsIn(tokens: readonly Token[]): string[] {
  const sorts: string[] = [];
  for (let at = 0; at < tokens.length; ) {
    const [sort, next] = sortAt(tokens, at);
    sorts.push(sort);
    at = next;
  }
  return sorts;
}
