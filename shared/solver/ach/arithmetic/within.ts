/** The formula for one κ. Every coefficient is an unknown, so there is a solution exactly if there is a unifier. */

import type { Budget } from "../../core/budget.js";
import { invariant } from "../../core/invariant.js";
import { exact } from "../../core/limits.js";
import type { AchProblem } from "../problem.js";
import type { Atom } from "../terms/bank.js";
import { isSorted } from "../unifiers/columns.js";
import type { Placement, Unifier } from "../unifiers/unifier.js";
import { heightUnder } from "../witness.js";
import { cancelCoefficients, declareNaturals, Encoding, type View } from "./encoding.js";
import { allOf, implies } from "./formula.js";
import { EXTRA_CONSTANT, type ValueAtom } from "./value-atoms.js";

export class WithinKappa {
  /** The unknowns whose values make a unifier. */
  readonly unknowns: string[] = [];
  private readonly encoding: Encoding;
  private readonly problem: AchProblem;

  constructor(problem: AchProblem, kappa: number, budget: Budget) {
    ASSERT: invariant(
      problem.depths.every((depth) => depth <= kappa),
      "κ is at least the height of the problem",
    );
    this.problem = problem;
    const view: View = {
      declare: (formula, variable, { atom, height }) => {
        const polynomial = declareNaturals(formula, variable, atom, kappa - problem.depths[variable] - height + 1);
        for (const unknown of polynomial.coefficients) this.unknowns.push(unknown);
        return polynomial;
      },
      cancel: (multiples) => cancelCoefficients(multiples, Infinity),
    };
    this.encoding = new Encoding(problem, view, budget);
    this.boundHeights(kappa);
  }

  get formula(): string {
    return this.encoding.formula.text;
  }

  /** The extra constant is not a symbol of the problem, so it becomes a fresh variable. */
  unifierFrom(values: ReadonlyMap<string, bigint>): Unifier {
    const placements = this.encoding.valueAtoms
      .map((valueAtom): Placement => ({ alien: valueAtom.atom, column: this.columnOf(valueAtom, values) }))
      .filter(({ column }) => column.length > 0);
    ASSERT: invariant(
      placements.every(({ column }) => isSorted(column)),
      "a solution has no negative coefficient",
    );
    const unifier = {
      height: 0,
      fresh: placements.filter(({ alien }) => alien === EXTRA_CONSTANT).map(({ column }) => column),
      placed: placements.filter(({ alien }) => alien !== EXTRA_CONSTANT),
      rigid: false,
    };
    return { ...unifier, height: heightUnder(this.problem, unifier) };
  }

  private columnOf(valueAtom: ValueAtom, values: ReadonlyMap<string, bigint>): number[] {
    return this.problem.variables.flatMap((variable, index) =>
      this.coefficientsOf(variable, valueAtom).flatMap((unknown, degree) => {
        const multiplicity = exact(Number(values.get(unknown) ?? 0n));
        return multiplicity === 0 ? [] : [index, degree, multiplicity];
      }),
    );
  }

  /** Only degrees that keep a ground alien within κ were declared. Other aliens grow with their variables. */
  private boundHeights(kappa: number): void {
    const { formula, valueAtoms } = this.encoding;
    const { variables, depths } = this.problem;
    if (valueAtoms.every(({ inside }) => inside.size === 0)) return;
    for (const variable of variables) {
      formula.assert(`(<= ${formula.declare(`height${variable}`, "Int")} ${kappa - depths[variable]})`);
    }
    for (const valueAtom of valueAtoms) {
      const { atom, height, inside } = valueAtom;
      const own = inside.size === 0 ? `${height}` : formula.declare(`height${atom}`, "Int");
      const floors = [`${height}`, ...[...inside].map(([variable, depth]) => `(+ height${variable} ${depth})`)];
      formula.assert(allOf(floors.map((floor) => `(>= ${own} ${floor})`)));
      for (const variable of variables) {
        for (const [degree, unknown] of this.coefficientsOf(variable, valueAtom).entries()) {
          formula.assert(implies(`(>= ${unknown} 1)`, `(>= height${variable} (+ ${own} ${degree}))`));
        }
      }
    }
  }

  private coefficientsOf(variable: Atom, valueAtom: ValueAtom): readonly string[] {
    return this.encoding.polynomialOf(variable, valueAtom)?.coefficients ?? [];
  }
}
