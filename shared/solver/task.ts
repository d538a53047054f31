import { AlgebraicSearch } from "./ach/algebraic/search.js";
import { RulesSearch } from "./ach/rules/search.js";
import type { Instalment } from "./deciding/decision.js";
import type { Search, SearchContext } from "./engine.js";
import type { UnifierOutput } from "./output/outputs.js";
import type { Symbols } from "./syntax/symbols.js";

export const ENGINE_NAMES = ["algebraic", "rules"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export const ENGINES: Readonly<Record<EngineName, (context: SearchContext) => Search<unknown>>> = {
  algebraic: (context) => new AlgebraicSearch(context),
  rules: (context) => new RulesSearch(context),
};

/** One solve. It runs at the last of its ascending κ, and answers the others by height. */
export interface Task extends Partial<Symbols> {
  readonly problem: string;
  readonly vars?: readonly string[];
  readonly kappas: readonly number[];
  readonly engine: EngineName;
}

export type Goal =
  /** Only whether each κ has a unifier. */
  | { readonly kind: "decide"; readonly instalment?: Instalment }
  /** Only the number of unifiers at each κ. */
  | { readonly kind: "count" }
  | ListingGoal;

/** The minimal set itself. */
export interface ListingGoal {
  readonly kind: "list";
  /** The solve stops at the unifier after this many. */
  readonly limit: number;
  readonly output: UnifierOutput;
  /** Unifiers up to this height were listed by a solve at a smaller κ. They count, but do not go to the output. */
  readonly listedUpTo?: number;
  /** Count a large set before listing it, where that is cheap. */
  readonly countsFirst?: boolean;
}

export const COUNT: Goal = { kind: "count" };
export const DECIDE: Goal = { kind: "decide" };
