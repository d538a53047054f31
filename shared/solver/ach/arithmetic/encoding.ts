/**
 * A ground unifier as a formula of linear arithmetic.
 *
 * Each alien stands for itself, or for one earlier alien whose arguments are then equal to its own. For each
 * ingredient, the value of a variable has a polynomial over ℕ, whose coefficient at hᵈ says how often hᵈ(ingredient)
 * is a summand. An equation holds if it holds for each ingredient. Ranks keep a variable out of itself.
 *
 * Every ground unifier gives a solution: let an alien stand for the first one that it equals, and let ranks be
 * sizes. Conversely the ranks make the values well defined, and, by induction on the aliens, one that stands for
 * another is equal to it. Nothing need say that aliens differ.
 */

import type { Budget } from "../../core/budget.js";
import { append } from "../../core/lists.js";
import type { AchProblem } from "../problem.js";
import type { Atom, Term } from "../terms/bank.js";
import { allOf, anyOf, cancel, Formula, implies, type Product } from "./formula.js";
import { type Ingredient, ingredientsOf, summandsOf } from "./ingredients.js";

/** What a formula knows of a polynomial over ℕ. */
export interface Polynomial {
  /** Its coefficients, or the numbers that a view puts for them. The first alone is what a constant has. */
  readonly coefficients: readonly string[];
  readonly isPresent: string;
}

/** multiplicity·h^degree·polynomial. */
export interface Multiple {
  readonly polynomial: Polynomial;
  readonly degree: number;
  readonly multiplicity: bigint;
}

/** How polynomials are put into arithmetic: exactly within some κ, or in part for every κ. */
export interface View {
  declare(formula: Formula, variable: Atom, ingredient: Ingredient): Polynomial;
  /** That the multiples add up to 0. */
  cancel(multiples: readonly Multiple[]): string;
}

export class Encoding {
  readonly formula: Formula;
  readonly ingredients: readonly Ingredient[];
  /** By ingredient, then by the variables and aliens that can have it as a summand. */
  private readonly polynomials = new Map<Ingredient, Map<Atom, Polynomial>>();
  private readonly problem: AchProblem;
  private readonly view: View;
  private readonly budget: Budget;

  constructor(problem: AchProblem, view: View, budget: Budget) {
    this.problem = problem;
    this.view = view;
    this.budget = budget;
    this.formula = new Formula(budget);
    this.ingredients = ingredientsOf(problem, budget);
    for (const ingredient of this.ingredients) this.polynomials.set(ingredient, new Map());
    this.chooseRepresentatives();
    for (const variable of problem.variables) this.declareValue(variable);
    for (const { left, right } of problem.equations) this.formula.assert(this.equal(left, right));
    this.equateArguments();
    this.forbidCycles();
  }

  polynomialOf(holder: Atom, ingredient: Ingredient): Polynomial | undefined {
    return this.polynomials.get(ingredient)?.get(holder);
  }

  private chooseRepresentatives(): void {
    const { formula } = this;
    const byAtom = new Map(this.ingredients.map((ingredient) => [ingredient.atom, ingredient]));
    for (const ingredient of this.ingredients) {
      const { atom, partners } = ingredient;
      const choices = partners.map((partner) => formula.declare(`is${atom}_${partner}`, "Bool"));
      this.setAlien(atom, ingredient, choices.length === 0 ? "true" : `(not ${anyOf(choices)})`);
      for (const [index, partner] of partners.entries()) {
        const representative = byAtom.get(partner) as Ingredient;
        this.setAlien(atom, representative, choices[index]);
        formula.assert(implies(choices[index], this.standsForItself(representative)));
        for (const other of choices.slice(0, index)) formula.assert(`(not (and ${choices[index]} ${other}))`);
      }
    }
  }

  private setAlien(alien: Atom, ingredient: Ingredient, isPresent: string): void {
    const coefficients = [isPresent === "true" ? "1" : `(ite ${isPresent} 1 0)`];
    this.polynomials.get(ingredient)?.set(alien, { coefficients, isPresent });
  }

  private standsForItself(ingredient: Ingredient): string {
    return (this.polynomialOf(ingredient.atom, ingredient) as Polynomial).isPresent;
  }

  /** `+` has no unit, so a value is not empty. */
  private declareValue(variable: Atom): void {
    const present: string[] = [];
    for (const ingredient of this.ingredients) {
      if (ingredient.inside.has(variable)) continue;
      const polynomial = this.view.declare(this.formula, variable, ingredient);
      this.polynomials.get(ingredient)?.set(variable, polynomial);
      this.formula.assert(implies(polynomial.isPresent, this.standsForItself(ingredient)));
      present.push(polynomial.isPresent);
    }
    this.formula.assert(anyOf(present));
  }

  private equateArguments(): void {
    const { bank } = this.problem;
    for (const { atom, partners } of this.ingredients) {
      for (const partner of partners) {
        const equations = bank.argumentsOf(atom).map((term, i) => this.equal(term, bank.argument(partner, i)));
        this.formula.assert(implies(`is${atom}_${partner}`, allOf(equations)));
      }
    }
  }

  private forbidCycles(): void {
    const open = this.ingredients.filter(({ inside }) => inside.size > 0);
    const enclosed = new Set(open.flatMap(({ inside }) => [...inside.keys()]));
    for (const variable of enclosed) this.formula.declare(`rank${variable}`, "Int");
    for (const ingredient of open) {
      for (const variable of enclosed) {
        const isAbove = allOf([...ingredient.inside.keys()].map((inner) => `(> rank${variable} rank${inner})`));
        this.formula.assert(implies(this.polynomialOf(variable, ingredient)?.isPresent ?? "false", isAbove));
      }
    }
  }

  private equal(left: Term, right: Term): string {
    const summands = summandsOf(this.problem.bank, this.problem.bank.difference(left, right));
    return allOf(
      this.ingredients.map((ingredient) => {
        const multiples = summands.flatMap(({ atom, degree, multiplicity }) => {
          const polynomial = this.polynomialOf(atom, ingredient);
          this.budget.spend(1 + (polynomial?.coefficients.length ?? 0));
          return polynomial === undefined ? [] : { polynomial, degree, multiplicity: BigInt(multiplicity) };
        });
        return multiples.length === 0 ? "true" : this.view.cancel(multiples);
      }),
    );
  }
}

/** That the coefficients of the sum are 0, at each degree below `end`. */
export function cancelCoefficients(multiples: readonly Multiple[], end: number): string {
  const rows = new Map<number, Product[]>();
  for (const { polynomial, degree, multiplicity } of multiples) {
    for (const [index, coefficient] of polynomial.coefficients.slice(0, Math.max(0, end - degree)).entries()) {
      const product: Product = [multiplicity, coefficient];
      append(rows, degree + index, product);
    }
  }
  return allOf([...rows.values()].map(cancel));
}
