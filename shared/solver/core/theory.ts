/** What the symbols of a problem mean. */

import type { Sorts } from "./sorts.js";

/** "unit" says that the symbol has one. Which term is the unit is not recorded. */
export type Axiom = "associative" | "commutative" | "unit" | "idempotent";

/** A symbol that is not free. */
export interface Operator {
  readonly name: string;
  /** Whether it is written between its arguments. This affects printing only. */
  readonly isInfix: boolean;
  readonly axioms: readonly Axiom[];
  /** For a homomorphism, the name of the operator that it distributes over. */
  readonly distributesOver?: string;
  /** For a homomorphism in a theory with sorts: it distributes only over arguments of this sort. */
  readonly distributesOnSort?: string;
}

export interface Theory {
  /** Every symbol that is not listed here is free. */
  readonly operators: readonly Operator[];
  /** Absent if all terms have one sort. */
  readonly sorts?: Sorts;
}

/** The theory with one AC symbol, and at most one homomorphism over it. */
export function achTheory(sum: string, isInfix: boolean, hom: string | null): Theory {
  const operators: Operator[] = [{ name: sum, isInfix, axioms: ["associative", "commutative"] }];
  if (hom !== null) operators.push({ name: hom, isInfix: false, axioms: [], distributesOver: sum });
  return { operators };
}

/** The default theory: the AC symbol `+` and the homomorphism `h`. */
export const ACH: Theory = achTheory("+", true, "h");

export function isAc({ axioms }: Operator): boolean {
  return axioms.includes("associative") && axioms.includes("commutative");
}

/** For a theory that has exactly one AC symbol. */
export function acOperatorOf({ operators }: Theory): Operator {
  return operators.find(isAc) as Operator;
}

/** For a theory that has at most one homomorphism: its name, or null. */
export function homomorphismOf({ operators }: Theory): string | null {
  return operators.find(({ distributesOver }) => distributesOver !== undefined)?.name ?? null;
}
