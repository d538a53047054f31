import type { Sink } from "../../engine.js";
import type { Atom } from "../terms/bank.js";

/**
 * Where one atom occurs in a unifier: flat triples (index of a problem variable, degree,
 * multiplicity), sorted by variable and then degree.
 */
export type Column = readonly number[];

/** The column of one of the problem's aliens, whose own arguments the unifier instantiates too. */
export interface Placement {
  readonly alien: Atom;
  readonly column: Column;
}

/** A unifier by columns. The i-th fresh column belongs to the fresh variable printed i-th. */
export interface Unifier {
  readonly height: number;
  readonly fresh: readonly Column[];
  readonly placed: readonly Placement[];
  /**
   * A promise that lets a writer reuse text: each placed alien has one value in all the unifiers of
   * the case, and no variable receives the same alien from two placements.
   */
  readonly rigid: boolean;
}

export type UnifierSink = Sink<Unifier>;
