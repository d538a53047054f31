/** The forms in which a listing can leave the solver. */

import type { Fragment } from "../ach/printing/layer.js";
import { ValueTexts } from "../ach/printing/value-texts.js";
import { UnifierWriter } from "../ach/printing/writer.js";
import { checkLength } from "../ach/terms/print.js";
import type { PrintedUnifier } from "../ach/unifiers/checker.js";
import type { Unifier, UnifierSink } from "../ach/unifiers/unifier.js";
import type { Budget } from "../core/budget.js";
import { filled } from "../core/lists.js";
import type { Problem } from "../syntax/problem.js";
import { unchanged } from "./bytes.js";
import type { UnifierFormat } from "./formats.js";
import type { LineBuffer } from "./line-buffer.js";

/** It is opened at the first unifier, so a case with none pays nothing for it. */
export type UnifierOutput = (problem: Problem, budget: Budget) => UnifierSink;

/** One line of bytes for each unifier: the fast way. */
export function asLines(format: UnifierFormat, lines: LineBuffer): UnifierOutput {
  return (problem, budget) => new UnifierWriter(problem, format, lines, budget);
}

/** One object for each unifier, equal to what its line of JSON would hold. */
export function asData(take: (unifier: PrintedUnifier) => void): UnifierOutput {
  return (problem, budget) => {
    const names = problem.variables.map((variable) => problem.bank.nameOf(variable));
    const texts = new ValueTexts(problem, budget, unchanged);
    return {
      accept(unifier) {
        texts.current = unifier;
        const values = texts.hasFragments(unifier)
          ? rigidValues(texts, unifier, names.length)
          : texts.print(problem.variables);
        const length = values.reduce((sum, value) => sum + value.length, 0);
        checkLength(length);
        budget.spend(length >> 6);
        take({ height: unifier.height, unifier: Object.fromEntries(names.map((name, i) => [name, values[i]])) });
      },
    };
  };
}

/** Each unifier is found, and none is printed. */
export const DISCARDED: UnifierOutput = () => ({ accept() {} });

function rigidValues(texts: ValueTexts, { fresh, placed }: Unifier, variableCount: number): string[] {
  const values = filled(variableCount, "");
  const append = (fragments: readonly Fragment[]): void => {
    for (const { variable, text } of fragments) {
      checkLength(values[variable].length + text.length);
      values[variable] += text;
    }
  };
  for (const [index, column] of fresh.entries()) append(texts.ofFresh(column, index));
  for (const placement of placed) append(texts.ofPlacement(placement));
  return values.map((value) => value.slice(texts.signLength));
}
