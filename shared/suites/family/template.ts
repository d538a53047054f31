/** The texts of a family: `{…}` is an integer expression, and `sum(i = 1..n: …)` and `all(…)` repeat their body. */

import { MAX_PROBLEM_LENGTH, type SumPrinter } from "../../solver/index.js";
import { type Cursor, type Expression, readExpression, type Scope, TemplateError } from "./expression.js";

export type Template = readonly Part[];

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
  /** Whether a multiplicity stands before it. */
  readonly isFactor: boolean;
  readonly body: Template;
}

export interface Expansion {
  readonly text: string;
  /** Where a character of the text comes from in the template. */
  sourceOf(offset: number): number;
}

const REPETITION = /(?<![\p{L}\p{Nd}_'])(sum|all)\(\s*([A-Za-z_]\w*)\s*=/uy;
const MAX_DEPTH = 20;

/** Throws `TemplateError`, as `expand` does. */
export function parseTemplate(source: string, names: readonly string[]): Template {
  return readParts({ source, at: 0 }, names, 0);
}

export function expand(template: Template, scope: Scope, sums: SumPrinter): Expansion {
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
    if (from > to) throw new TemplateError(`the range ${from}..${to} is empty, and ACh has no empty sum`, part.offset);
    const opening = part.isSum ? (from < to && sums.opening) || (part.isFactor ? "(" : "") : "";
    const joint = part.isSum ? sums.separator : ", ";
    const inner = new Map(values);
    for (let index = from; index <= to; index++) {
      emit(index > from ? joint : opening, part);
      write(part.body, inner.set(part.index, index));
    }
    if (opening !== "") emit(")", part);
  };
  write(template, scope);
  return {
    text,
    sourceOf(offset) {
      const [start, part] = origins.findLast(([own]) => own <= offset) ?? [0, { offset: 0 }];
      return part.offset + ("text" in part ? offset - start : 0);
    },
  };
}

/** Reads to the end of the text or, inside a repetition, to the bracket that closes the repetition. */
function readParts(cursor: Cursor, names: readonly string[], depth: number): Part[] {
  const { source } = cursor;
  const parts: Part[] = [];
  let [start, open] = [cursor.at, 0];
  const endText = (): void =>
    void (cursor.at > start && parts.push({ offset: start, text: source.slice(start, cursor.at) }));
  while (cursor.at < source.length && !(depth > 0 && open === 0 && source[cursor.at] === ")")) {
    REPETITION.lastIndex = cursor.at;
    const head = REPETITION.exec(source);
    if (head === null && source[cursor.at] !== "{") {
      open += Number(source[cursor.at] === "(") - Number(source[cursor.at] === ")");
      cursor.at++;
      continue;
    }
    endText();
    parts.push(
      head === null
        ? { offset: cursor.at++, value: readExpression(cursor, names, "}") }
        : readRepetition(cursor, head, names, depth),
    );
    start = cursor.at;
  }
  endText();
  return parts;
}

function readRepetition(cursor: Cursor, head: RegExpExecArray, names: readonly string[], depth: number): Repetition {
  const { source, at: offset } = cursor;
  const [opening, kind, index] = head;
  if (depth === MAX_DEPTH) throw new TemplateError(`sum and all may nest at most ${MAX_DEPTH} deep`, offset);
  if (names.includes(index)) throw new TemplateError(`${index} is in use already; give the index another name`, offset);
  cursor.at += opening.length;
  const [from, to] = [readExpression(cursor, names, ".."), readExpression(cursor, names, ":")];
  while (source[cursor.at] === " ") cursor.at++;
  const body = readParts(cursor, [...names, index], depth + 1);
  if (source[cursor.at++] !== ")") throw new TemplateError(`this ${kind}( is not closed`, offset);
  const isFactor = /\*\s*$/.test(source.slice(Math.max(0, offset - 9), offset));
  return { offset, index, from, to, isSum: kind === "sum", isFactor, body };
}
