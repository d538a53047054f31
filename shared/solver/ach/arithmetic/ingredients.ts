import type { Budget } from "../../core/budget.js";
import type { AchProblem } from "../problem.js";
import type { Atom, Term, TermBank } from "../terms/bank.js";
import { SUMMAND } from "../terms/sum-builder.js";

/** An atom that the values of a ground unifier can be made of. */
export interface Ingredient {
  /** One of the problem's aliens, or `FILLER`. */
  readonly atom: Atom;
  /** Its height if the variables inside it add none. */
  readonly height: number;
  /** Each variable inside it, with the most h symbols in between. */
  readonly inside: ReadonlyMap<Atom, number>;
  /** The earlier aliens that a unifier might make equal to it. */
  readonly partners: readonly Atom[];
}

/** Stands for a constant in a problem that has none. */
export const FILLER: Atom = -1;

/**
 * If a problem has a unifier within κ, it has one whose atoms are all instances of its own aliens, or one
 * constant. For replace every other atom by that constant: equal terms stay equal, and no height grows.
 */
export function ingredientsOf({ bank, aliens }: AchProblem, budget: Budget): Ingredient[] {
  const ingredients = new Map<Atom, Ingredient>();
  for (const atom of aliens) {
    const inside = new Map<Atom, number>();
    const deepen = (variable: Atom, depth: number): unknown =>
      inside.set(variable, Math.max(inside.get(variable) ?? 0, depth));
    let height = 0;
    for (const { atom: inner, degree } of bank.argumentsOf(atom).flatMap((term) => summandsOf(bank, term))) {
      const nested = ingredients.get(inner);
      height = Math.max(height, degree + (nested?.height ?? 0));
      if (nested === undefined) deepen(inner, degree);
      else for (const [variable, depth] of nested.inside) deepen(variable, degree + depth);
    }
    budget.spend(1 + ingredients.size + inside.size);
    // Terms are interned, so two ground aliens differ.
    const partners = [...ingredients.values()]
      .filter((other) => bank.symbolOf(other.atom) === bank.symbolOf(atom) && inside.size + other.inside.size > 0)
      .map((other) => other.atom);
    ingredients.set(atom, { atom, height, inside, partners });
  }
  const hasConstant = aliens.some((alien) => bank.arity(alien) === 0);
  const filler = { atom: FILLER, height: 0, inside: new Map(), partners: [] };
  return [...ingredients.values(), ...(hasConstant ? [] : [filler])];
}

export interface Summand {
  readonly atom: Atom;
  readonly degree: number;
  readonly multiplicity: number;
}

export function summandsOf(bank: TermBank, term: Term): Summand[] {
  const summands: Summand[] = [];
  for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
    summands.push({ atom: bank.atomAt(at), degree: bank.degreeAt(at), multiplicity: bank.multiplicityAt(at) });
  }
  return summands;
}
