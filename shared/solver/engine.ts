import type { UnifierSink } from "./ach/unifiers/unifier.js";
import type { Budget } from "./core/budget.js";
import type { BasisCache } from "./linear/cache.js";
import type { Problem } from "./syntax/problem.js";
import type { Trace } from "./trace/events.js";

export interface Counters {
  /** Ends of the search tree reached: unifiers, failures and cuts. */
  branches: number;
  /** The ends that were cut for exceeding κ. With none, no larger κ adds a unifier. */
  pruned: number;
  /** For the rules engine: the unifiers found before minimising, and how often each rule fired. */
  candidates: number;
  readonly rules: Record<string, number>;
}

export function newCounters(): Counters {
  return { branches: 0, pruned: 0, candidates: 0, rules: {} };
}

export interface SearchContext {
  readonly problem: Problem;
  readonly kappa: number;
  readonly budget: Budget;
  readonly counters: Counters;
  readonly bases: BasisCache;
  /** Asks for members of the minimal set as they are found, and not for candidates. An engine may not be able to. */
  readonly streams?: boolean;
  /** Heeded by the rules engine, in a search that is never divided. */
  readonly trace?: Trace;
}

/** The unexplored part of a case. Branches are plain data, so another machine can take them up. */
export interface Frontier<Branch> {
  readonly branches: readonly Branch[];
  /** Whether what they emit is the minimal set as it stands, rather than candidates for it. */
  readonly minimal: boolean;
}

/** One engine's search of one case. It has the use of the problem's term bank while it lives. */
export interface Search<Branch> {
  /** Does the work that needs no choice. */
  start(): Frontier<Branch>;
  /** For the frontier that `start` gave: the count at each κ, or null if that takes a listing. */
  count(frontier: Frontier<Branch>, kappas: readonly number[]): bigint[] | null;
  /** For the same frontier: no more unifiers than this can come of it. Infinity if that is not plain to see. */
  atMost(frontier: Frontier<Branch>): number;
  /** Emits unifiers until the budget pauses, and returns what is left. It always makes progress. */
  explore(branches: readonly Branch[], sink: UnifierSink): Branch[];
  /** Deals the branches into `ways` shares, or fewer if they do not divide that far. Emits nothing. */
  divide(branches: readonly Branch[], ways: number): Branch[][];
}

/** Deals branches in turn into `ways` shares, or into one each if they are fewer. */
export function deal<Branch>(branches: readonly Branch[], ways: number): Branch[][] {
  const shares = Array.from({ length: Math.min(ways, branches.length) }, (): Branch[] => []);
  for (const [index, branch] of branches.entries()) shares[index % shares.length].push(branch);
  return shares;
}
