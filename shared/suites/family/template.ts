/** The texts of a family: `{…}` is an integer expression, and `sum(i = 1..n: …)` and `all(…)` repeat their body. */

import { MAX_PROBLEM_LENGTH, type SumPrinter } from "../../solver/index.js";
import { type Expression, ExpressionReader, type Scope, TemplateError } from "./expression.js";

type Part =
  | { readonly offset: number; readonly text: string }
  | { readonly offset: number; readonly value: Expression }
  | Repetition;

interface Repetition {
  readonly offset: number;
  readonly index: string;
  readonly from: Expression;
  readonly to: Expression;
  readonly isSum: boolean;
  readonly body: readonly Part[];
}

export interface Expansion {
  readonly text: string;
  /** Where a character of the text comes from in the template. */
  sourceOf(offset: number): number;
}

const REPETITION = /(?<![\p{L}\p{Nd}_'])(sum|all)\(\s*([A-Za-z_]\w*)\s*=/uy;
const MAX_DEPTH = 20;

export class Template {
  private readonly parts: readonly Part[];
  private readonly source: string;
  private at = 0;

  /** Throws `TemplateError`, as `expand` does. */
  constructor(source: string, names: readonly string[]) {
    this.source = source;
    this.parts = this.readParts(names, 0);
  }

  expand(scope: Scope, sums: SumPrinter): Expansion {
    let text = "";
    const origins: [start: number, part: Part][] = [];
    const emit = (added: string, part: Part): void => {
      if (text.length + added.length > MAX_PROBLEM_LENGTH)
        throw new TemplateError(`a problem may have at most ${MAX_PROBLEM_LENGTH} characters`, part.offset);
      origins.push([text.length, part]);
      text += added;
    };
    const write = (parts: readonly Part[], values: Scope): void => {
      for (const part of parts) {
        if ("text" in part) emit(part.text, part);
        else if ("value" in part) emit(String(part.value(values)), part);
        else repeat(part, values);
      }
    };
    const repeat = (part: Repetition, values: Scope): void => {
      const [from, to] = [part.from(values), part.to(values)];
      if (from > to)
        throw new TemplateError(`the range ${from}..${to} is empty, and ACh has no empty sum`, part.offset);
      const isFactor = /\*\s*$/.test(this.source.slice(Math.max(0, part.offset - 9), part.offset));
      const opening = part.isSum ? (from < to && sums.opening) || (isFactor ? "(" : "") : "";
      const joint = part.isSum ? sums.separator : ", ";
      const inner = new Map(values);
      for (let index = from; index <= to; index++) {
        emit(index > from ? joint : opening, part);
        write(part.body, inner.set(part.index, index));
      }
      if (opening !== "") emit(")", part);
    };
    write(this.parts, scope);
    return {
      text,
      sourceOf(offset) {
        const [start, part] = origins.findLast(([own]) => own <= offset) ?? [0, { offset: 0 }];
        return part.offset + ("text" in part ? offset - start : 0);
      },
    };
  }

  /** Reads to the end of the text or, inside a repetition, to the bracket that closes the repetition. */
  private readParts(names: readonly string[], depth: number): Part[] {
    const { source } = this;
    const parts: Part[] = [];
    let [start, open] = [this.at, 0];
    const endText = (): void =>
      void (this.at > start && parts.push({ offset: start, text: source.slice(start, this.at) }));
    while (this.at < source.length && !(depth > 0 && open === 0 && source[this.at] === ")")) {
      REPETITION.lastIndex = this.at;
      const head = REPETITION.exec(source);
      if (head === null && source[this.at] !== "{") {
        open += Number(source[this.at] === "(") - Number(source[this.at] === ")");
        this.at++;
        continue;
      }
      endText();
      parts.push(
        head === null
          ? { offset: this.at++, value: this.readExpression(names, "}") }
          : this.readRepetition(head, names, depth),
      );
      start = this.at;
    }
    endText();
    return parts;
  }

  private readRepetition([head, kind, index]: RegExpExecArray, names: readonly string[], depth: number): Repetition {
    const offset = this.at;
    if (depth === MAX_DEPTH) throw new TemplateError(`sum and all may nest at most ${MAX_DEPTH} deep`, offset);
    if (names.includes(index))
      throw new TemplateError(`${index} is in use already; give the index another name`, offset);
    this.at += head.length;
    const [from, to] = [this.readExpression(names, ".."), this.readExpression(names, ":")];
    while (this.source[this.at] === " ") this.at++;
    const body = this.readParts([...names, index], depth + 1);
    if (this.source[this.at++] !== ")") throw new TemplateError(`this ${kind}( is not closed`, offset);
    return { offset, index, from, to, isSum: kind === "sum", body };
  }

  private readExpression(names: readonly string[], ending: string): Expression {
    const reader = new ExpressionReader(this.source, this.at, names);
    const expression = reader.readUpTo(ending);
    this.at = reader.at;
    return expression;
  }
}
