import { AlgebraicSearch } from "./algebraic/search.js";
import type { Search, SearchContext } from "./engine.js";
import type { UnifierOutput } from "./output/outputs.js";
import { RulesSearch } from "./rules/search.js";

export const ENGINE_NAMES = ["algebraic", "rules"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export const ENGINES: Readonly<Record<EngineName, (context: SearchContext) => Search<unknown>>> = {
  algebraic: (context) => new AlgebraicSearch(context),
  rules: (context) => new RulesSearch(context),
};

/** One solve. It runs at the last of its ascending κ, and answers the others by height. */
export interface Task {
  readonly problem: string;
  readonly vars?: readonly string[];
  readonly kappas: readonly number[];
  readonly engine: EngineName;
}

export type Goal =
  /** Only the number of unifiers at each κ. */
  | { readonly kind: "count" }
  /** The minimal set itself. The solve stops at the unifier after the first `limit`. */
  | { readonly kind: "list"; readonly limit: number; readonly output: UnifierOutput };

export const COUNT: Goal = { kind: "count" };
