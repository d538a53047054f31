import type { PrintedUnifier } from "../ach/unifiers/checker.js";

/** What is proved about which κ have a unifier. A unifier within one κ is within every larger one. */
export interface Decision {
  /** No smaller κ has one. */
  readonly noneBelow: number;
  /** This κ has one. */
  readonly someAt: number | null;
  /** One unifier, which the checker has passed. It need not be most general. */
  readonly witness: PrintedUnifier | null;
  /** Why no κ has one. */
  readonly refutation: string | null;
}

export const UNDECIDED: Decision = { noneBelow: 0, someAt: null, witness: null, refutation: null };

export function addDecisions(a: Decision, b: Partial<Decision>): Decision {
  const { noneBelow = 0, someAt = null, witness = null, refutation = null } = b;
  return {
    noneBelow: Math.max(a.noneBelow, noneBelow),
    someAt: (someAt ?? Infinity) < (a.someAt ?? Infinity) ? someAt : a.someAt,
    witness: (witness?.height ?? Infinity) < (a.witness?.height ?? Infinity) ? witness : a.witness,
    refutation: a.refutation ?? refutation,
  };
}

/** Null if that is not known. */
export function isUnifiableAt({ noneBelow, someAt, refutation }: Decision, kappa: number): boolean | null {
  if (someAt !== null && someAt <= kappa) return true;
  return refutation !== null || kappa < noneBelow ? false : null;
}

/** Null unless it is proved. */
export function leastKappaOf({ noneBelow, someAt }: Decision): number | null {
  return someAt === noneBelow ? someAt : null;
}

/** Whether every κ up to this one has its yes or no. */
export function isDecidedUpTo(decision: Decision, kappa: number): boolean {
  return leastKappaOf(decision) !== null || isUnifiableAt(decision, kappa) === false;
}

/** Where an unfinished decision goes on. Its witness, if it has one, was given with this. */
export interface Foothold extends Pick<Decision, "noneBelow" | "someAt"> {
  readonly level: number;
  readonly stride: number;
  /** Set if the tests for every κ may not have had their turn. */
  readonly isUntested?: true;
}

/** Lets a long decision end early, with a foothold, once its least κ has a no. So that row can be saved. */
export interface Instalment {
  /** It does not end early before this much time. */
  readonly leastMs: number;
  /** That of the instalment before. */
  readonly from?: Foothold;
}
