/** The pieces that the work on one task can come in. */

import type { Candidates } from "./ach/unifiers/candidates.js";
import type { Frontier } from "./engine.js";
import type { Findings } from "./findings.js";

/** A part of a task's search that any machine can take up. */
export type Share = Frontier<unknown>;

/** The start of a task. */
export interface Beginning {
  /** `split` does no more than split: it leaves the task untouched unless that gives two shares or more. */
  readonly kind: "whole" | "split";
  /** How many shares to make of it first. */
  readonly ways: number;
  /**
   * Makes it a trial: unless the end is in sight within this many steps, it stops, with nothing listed and
   * nothing shared out. A set that takes long to list is only counted.
   */
  readonly trialSteps?: number;
}

export type Work =
  | Beginning
  | { readonly kind: "share"; readonly share: Share }
  /** The candidates of all the shares, to be minimised. */
  | { readonly kind: "merge"; readonly candidates: Iterable<Candidates> }
  /** The shares together passed the limit: the count is all that is still wanted. */
  | { readonly kind: "recount" };

export interface Slice {
  readonly findings: Findings;
  /** What is left to explore. */
  readonly shares: readonly Share[];
  /** Found, but not to be judged until every share is explored. */
  readonly candidates: Candidates | null;
}
