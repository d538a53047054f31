/** The rules that bring an equation to the form x =? y or x =? f(y₁, …, yₙ). */
import type { Equation } from "../../core/terms.js";
import type { EquationRule } from "./rule.js";
import { type Application, H, isFree, isSum, isVariable, type Tree } from "./trees.js";
import type { Triple } from "./triple.js";

/** t =? x becomes x =? t. */
export function orient(triple: Triple, { left, right }: Equation<Tree>): boolean {
  if (isVariable(left) || !isVariable(right)) return false;
  triple.add(right, left);
  return true;
}

/** t₁ =? t₂ becomes v =? t₁, v =? t₂. */
export function flattenBothSides(triple: Triple, { left, right }: Equation<Tree>): boolean {
  if (isVariable(left) || isVariable(right)) return false;
  const v = triple.freshVariable();
  triple.add(v, left);
  triple.add(v, right);
  return true;
}

/** x =? t₁ + t₂ becomes x =? v + t₂, v =? t₁. */
export const flattenLeft = flattenArgumentOf((term) => isSum(term) && !isVariable(term.args[0]));

/** x =? y + t₂ becomes x =? y + v, v =? t₂, and likewise for any later summand. */
export const flattenRight = flattenArgumentOf((term) => isSum(term) && isVariable(term.args[0]));

/** x =? h(t) becomes x =? h(v), v =? t. */
export const flattenUnderH = flattenArgumentOf((term) => term.symbol === H);

/** x =? f(…, t, …) becomes x =? f(…, v, …), v =? t. The paper lacks this rule. */
export const flattenUnderF = flattenArgumentOf(isFree);

function flattenArgumentOf(applies: (term: Application<Tree>) => boolean): EquationRule {
  return (triple, { left, right }) => {
    if (!isVariable(left) || isVariable(right) || !applies(right)) return false;
    const index = right.args.findIndex((argument) => !isVariable(argument));
    triple.add(left, { ...right, args: right.args.with(index, triple.nameOf(right.args[index])) });
    return true;
  };
}
