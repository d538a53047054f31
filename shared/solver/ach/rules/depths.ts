/** The rules that keep the h-depth set Δ, and the one that holds it to κ. */
import type { Firing } from "./rule.js";
import { H, isFree, isSum, type Variable } from "./trees.js";
import type { Triple } from "./triple.js";

/** In x =? h(y), y lies one deeper than x. */
export function updateH(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some((side) => side.symbol === H && raise(triple, side.args[0], triple.depths[x] + 1));
}

/** In x =? y₁ + y₂, y₁ lies as deep as x. */
export function updateLeft(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some((side) => isSum(side) && raise(triple, side.args[0], triple.depths[x]));
}

/** So does y₂, and any later summand. */
export function updateRight(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some(
    (side) => isSum(side) && side.args.some((y, i) => i > 0 && raise(triple, y, triple.depths[x])),
  );
}

/** So do the arguments in x =? f(y₁, …, yₙ). The paper lacks this rule. */
export function updateF(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some((side) => isFree(side) && side.args.some((y) => raise(triple, y, triple.depths[x])));
}

/** ⊥ if MaxVal(Δ) > κ. */
export function boundCheck(triple: Triple, _x: Variable, kappa: number): Firing {
  return triple.maxDepth > kappa && { kind: "bound", variable: triple.depths.indexOf(triple.maxDepth) };
}

function raise(triple: Triple, variable: Variable, depth: number): boolean {
  const y = triple.resolve(variable);
  if (triple.depths[y] >= depth) return false;
  triple.deepen(y, depth);
  return true;
}
