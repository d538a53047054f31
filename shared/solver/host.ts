/** What the solver needs from whoever runs it. It reads no clock and keeps nothing between solves itself. */

import type { Budget } from "./core/budget.js";
import type { Decision } from "./deciding/decision.js";
import type { BasisCache } from "./linear/cache.js";
import type { Trace } from "./trace/events.js";

/** Times one slice of work. Its budget throws `Interrupt` once the slice has passed a limit. */
export interface Clock {
  readonly budget: Budget;
  /** These two leave out what was done aside. */
  readonly cpuMs: number;
  readonly wallMs: number;
  /** How much more memory the process may take. */
  readonly spareBytes: number;
  /** A clock for optional work, with `cpuMs` of its own. This one stands still until that work ends. */
  aside<Result>(cpuMs: number, work: (clock: Clock) => Result): Result;
}

export interface ArithmeticQuery {
  /** Declarations and assertions of linear arithmetic, in SMT-LIB. */
  readonly formula: string;
  /** The integer unknowns whose values are wanted. */
  readonly unknowns: readonly string[];
  /** Each level allows four times the work of the one before. Work is counted in steps, not in time. */
  readonly level: number;
}

/** An exact solver. It gives the values of a solution, or says that there is none, or that it gave up. */
export type Arithmetic = (query: ArithmeticQuery, clock: Clock) => ReadonlyMap<string, bigint> | "none" | "unknown";

/** When a count or a listing is also to ask whether there is a unifier at all. It asks once at most. */
export interface Question {
  /** It is asked aside, and takes nothing from the time of the search. */
  readonly cpuMs: number;
  /** As soon as the search is long. A no then ends it. */
  readonly early: boolean;
  /** When the search stops, or is about to be shared out. */
  readonly late: boolean;
  /** When the count is above 0, since a count shows no unifier. */
  readonly forWitness: boolean;
}

export interface Host {
  readonly clock: Clock;
  readonly bases: BasisCache;
  readonly arithmetic?: Arithmetic;
  readonly question?: Question;
  readonly trace?: Trace;
  /** These two tell what is known of a search that goes on. */
  onDecision?(decision: Decision): void;
  onCounts?(counts: readonly string[]): void;
}
