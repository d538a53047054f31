import type { Problem } from "../core/problem.js";
import { ACH, isAc } from "../core/theory.js";
import type { Objection } from "../engine.js";

/** The ACh engines take one AC symbol, at most one homomorphism over it, and free symbols. */
export function objectionToAch({ theory }: Problem): Objection | null {
  if (theory === ACH) return null;
  const objection = (feature: string, operators: readonly { name: string }[]): Objection => ({
    feature,
    symbols: operators.map(({ name }) => name),
  });
  const halfAc = theory.operators.find((operator) => operator.axioms.length > 0 && !isAc(operator));
  if (halfAc !== undefined)
    return objection(halfAc.axioms.includes("commutative") ? "commutativity alone" : "associativity alone", [halfAc]);
  const sums = theory.operators.filter(isAc);
  if (sums.length > 1) return objection("two AC symbols", sums);
  const homomorphisms = theory.operators.filter(({ distributesOver }) => distributesOver !== undefined);
  return homomorphisms.length > 1 ? objection("two homomorphisms", homomorphisms) : null;
}
