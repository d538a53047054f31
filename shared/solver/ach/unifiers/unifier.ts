import type { Sink } from "../../engine.js";
import type { Atom } from "../terms/bank.js";

/**
 * Where one atom occurs in the values of a unifier. It is a flat list of triples (index of a variable of the problem,
 * degree, multiplicity), sorted by variable and then by degree.
 */
export type Column = readonly number[];

/** One of the problem's aliens and its column. The unifier also applies to the arguments of the alien. */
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
   * If true, a printer may reuse text: each placed alien has the same value in all the unifiers of the case, and no
   * variable receives the same alien from two placements.
   */
  readonly rigid: boolean;
}

export type UnifierSink = Sink<Unifier>;
