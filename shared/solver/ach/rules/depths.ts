/** The rules that update Δ, the h-depth of each variable, and the rule that checks Δ against κ. */
import type { Firing } from "./rule.js";
import { H, isFree, isSum, type Variable } from "./trees.js";
import type { Triple } from "./triple.js";

/** In x =? h(y), y lies one deeper than x. */
export function updateH(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some((side) => side.symbol === H && triple.deepen(side.args[0], triple.depths[x] + 1));
}

/** In x =? y₁ + y₂, y₁ lies as deep as x. */
export function updateLeft(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some((side) => isSum(side) && triple.deepen(side.args[0], triple.depths[x]));
}

/** In x =? y₁ + y₂ + …, y₂ and every later summand lie as deep as x. */
export function updateRight(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some(
    (side) => isSum(side) && side.args.some((y, i) => i > 0 && triple.deepen(y, triple.depths[x])),
  );
}

/** In x =? f(y₁, …, yₙ), the arguments lie as deep as x. The paper lacks this rule. */
export function updateF(triple: Triple, x: Variable): Firing {
  return triple.sides[x].some((side) => isFree(side) && side.args.some((y) => triple.deepen(y, triple.depths[x])));
}

/** ⊥ if MaxVal(Δ) > κ. */
export function boundCheck(triple: Triple, _x: Variable, kappa: number): Firing {
  return triple.maxDepth > kappa && { kind: "bound", variable: triple.depths.indexOf(triple.maxDepth) };
}
