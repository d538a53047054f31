/** Whether there is a unifier within one κ. The formula has every coefficient, so it is exact both ways. */

import type { Budget } from "../../core/budget.js";
import { exact } from "../../core/limits.js";
import type { AchProblem } from "../problem.js";
import type { Atom } from "../terms/bank.js";
import type { Placement, Unifier } from "../unifiers/unifier.js";
import { heightUnder } from "../witness.js";
import { cancelCoefficients, Encoding, type View } from "./encoding.js";
import { allOf, implies, sumOf } from "./formula.js";
import { FILLER, type Ingredient } from "./ingredients.js";

export class WithinKappa {
  /** The unknowns whose values make a unifier. */
  readonly unknowns: string[] = [];
  private readonly encoding: Encoding;
  private readonly problem: AchProblem;

  /** κ is at least the height of the problem. */
  constructor(problem: AchProblem, kappa: number, budget: Budget) {
    this.problem = problem;
    const view: View = {
      declare: (formula, variable, { atom, height }) => {
        const coefficients: string[] = [];
        for (let degree = 0; problem.depths[variable] + degree + height <= kappa; degree++) {
          coefficients.push(formula.declare(`n${variable}_${atom}_${degree}`, "Int"));
          this.unknowns.push(coefficients[degree]);
        }
        return { coefficients, isPresent: `(>= ${sumOf(coefficients)} 1)` };
      },
      cancel: (multiples) => cancelCoefficients(multiples, Infinity),
    };
    this.encoding = new Encoding(problem, view, budget);
    this.boundHeights(kappa);
  }

  get formula(): string {
    return this.encoding.formula.text;
  }

  /** The filler becomes a fresh variable, which is as good as a constant. */
  unifierFrom(values: ReadonlyMap<string, bigint>): Unifier {
    const placements = this.encoding.ingredients
      .map((ingredient): Placement => ({ alien: ingredient.atom, column: this.columnOf(ingredient, values) }))
      .filter(({ column }) => column.length > 0);
    const unifier = {
      height: 0,
      fresh: placements.filter(({ alien }) => alien === FILLER).map(({ column }) => column),
      placed: placements.filter(({ alien }) => alien !== FILLER),
      rigid: false,
    };
    return { ...unifier, height: heightUnder(this.problem, unifier) };
  }

  private columnOf(ingredient: Ingredient, values: ReadonlyMap<string, bigint>): number[] {
    return this.problem.variables.flatMap((variable, index) =>
      this.coefficientsOf(variable, ingredient).flatMap((unknown, degree) => {
        const multiplicity = exact(Number(values.get(unknown) ?? 0n));
        return multiplicity === 0 ? [] : [index, degree, multiplicity];
      }),
    );
  }

  /** The degrees that were declared keep ground aliens within κ. The others grow with the variables inside them. */
  private boundHeights(kappa: number): void {
    const { formula, ingredients } = this.encoding;
    const { variables, depths } = this.problem;
    if (ingredients.every(({ inside }) => inside.size === 0)) return;
    for (const variable of variables) {
      formula.assert(`(<= ${formula.declare(`height${variable}`, "Int")} ${kappa - depths[variable]})`);
    }
    for (const ingredient of ingredients) {
      const { atom, height, inside } = ingredient;
      const own = inside.size === 0 ? `${height}` : formula.declare(`height${atom}`, "Int");
      const floors = [`${height}`, ...[...inside].map(([variable, depth]) => `(+ height${variable} ${depth})`)];
      formula.assert(allOf(floors.map((floor) => `(>= ${own} ${floor})`)));
      for (const variable of variables) {
        for (const [degree, unknown] of this.coefficientsOf(variable, ingredient).entries()) {
          formula.assert(implies(`(>= ${unknown} 1)`, `(>= height${variable} (+ ${own} ${degree}))`));
        }
      }
    }
  }

  private coefficientsOf(variable: Atom, ingredient: Ingredient): readonly string[] {
    return this.encoding.polynomialOf(variable, ingredient)?.coefficients ?? [];
  }
}
