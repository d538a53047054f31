import type { Equation } from "../../core/terms.js";
import type { Flat, Tree, Variable } from "./trees.js";
import type { Triple } from "./triple.js";

/** ⊥, with the facts that a trace needs to explain it. */
export type Failure =
  | { readonly kind: "cycle"; readonly cycle: readonly Variable[] }
  | { readonly kind: "clash"; readonly variable: Variable; readonly sides: readonly [Flat, Flat] }
  | { readonly kind: "bound"; readonly variable: Variable }
  | { readonly kind: "no-ac-unifier"; readonly variables: readonly Variable[] };

/** True if the rule changed the triple, false if it does not apply, and a `Failure` if it derives ⊥. */
export type Firing = boolean | Failure;

/**
 * A rule on an equation that is not flat, and has been taken out of Γ. If the rule applies, it adds the replacement.
 */
export type EquationRule = (triple: Triple, equation: Equation<Tree>) => boolean;

/** A rule on the flat equations of one variable. */
export type VariableRule = (triple: Triple, x: Variable, kappa: number) => Firing;
