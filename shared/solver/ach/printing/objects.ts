import type { Budget } from "../../core/budget.js";
import { filled } from "../../core/lists.js";
import { checkLength } from "../../core/print.js";
import { unchanged } from "../../output/bytes.js";
import type { PrintedUnifier } from "../../output/formats.js";
import type { AchProblem } from "../problem.js";
import type { Unifier } from "../unifiers/unifier.js";
import type { Fragment } from "./layer.js";
import { ValueTexts } from "./value-texts.js";

/** Returns a function that prints each unifier of the problem as an object. */
export function objectPrinter(problem: AchProblem, budget: Budget): (unifier: Unifier) => PrintedUnifier {
  const names = problem.variables.map((variable) => problem.bank.nameOf(variable));
  const texts = new ValueTexts(problem, budget, unchanged);
  return (unifier) => {
    texts.current = unifier;
    const values = texts.hasFragments(unifier)
      ? rigidValues(texts, unifier, names.length)
      : texts.print(problem.variables);
    const length = values.reduce((sum, value) => sum + value.length, 0);
    checkLength(length);
    budget.spend(length >> 6);
    return { height: unifier.height, unifier: Object.fromEntries(names.map((name, i) => [name, values[i]])) };
  };
}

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
