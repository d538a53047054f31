import { namesIn, type Problem } from "../core/problem.js";
import type { Term as Tree } from "../core/terms.js";
import type { PrintedUnifier } from "../output/formats.js";
import { normaliseProblem } from "./problem.js";
import type { Atom } from "./terms/bank.js";
import { substitute } from "./terms/fold.js";
import { normalise } from "./terms/normalise.js";
import { printTerms } from "./terms/print.js";

/**
 * Returns a function that gives two most general unifiers the same text exactly if they are equal up to renaming and
 * ACh. `read` parses the value of a variable.
 */
export function canonicaliser(problem: Problem, read: (value: string) => Tree): (unifier: PrintedUnifier) => string {
  const { bank } = normaliseProblem(problem);
  // Sorted, so that the order of the equations makes no difference.
  const names = namesIn(problem).variables.sort();
  return ({ unifier }) => {
    const mark = bank.mark();
    const values = names.map((name) => normalise(bank, read(unifier[name])));
    const columns = new Map<Atom, string>();
    values.forEach((value, index) => {
      for (const { atom, degree, multiplicity } of bank.summandsOf(value))
        if (bank.isVariable(atom)) columns.set(atom, `${columns.get(atom) ?? ""}${index},${degree},${multiplicity};`);
    });
    // In a most general unifier no two variables have the same column, so the columns order the fresh variables.
    const ordered = [...columns].sort(([, a], [, b]) => (a < b ? -1 : 1));
    const renaming = new Map(ordered.map(([atom], rank) => [atom, bank.single(bank.variable(`#${rank}`))]));
    const text = printTerms(bank, substitute(bank, values, renaming)).join("; ");
    bank.release(mark);
    return `${names}: ${text}`;
  };
}
