/**
 * The inference system 𝔍_ACh of Eeralla and Lynch, "Bounded ACh Unification" (arXiv:1811.05602).
 * A rule fires only when no rule above it applies anywhere. docs/rules.md lists the departures from
 * the printed rules, and says why every derivation ends.
 */
import { boundCheck, updateF, updateH, updateLeft, updateRight } from "./depths.js";
import { flattenBothSides, flattenLeft, flattenRight, flattenUnderF, flattenUnderH, orient } from "./flattening.js";
import type { EquationRule, VariableRule } from "./rule.js";
import {
  clash,
  decomposition,
  occurCheck,
  splitting,
  trivial,
  variableElimination1,
  variableElimination2,
} from "./unification.js";

export type Named<Rule> = readonly [name: string, rule: Rule];

/** These come first, and act on the equations that are not flat. One of them applies to every such equation. */
export const EQUATION_RULES: readonly Named<EquationRule>[] = [
  ["Trivial", trivial],
  ["Variable Elimination 1", variableElimination1],
  ["Orient", orient],
  ["Flatten Both Sides", flattenBothSides],
  ["Flatten Left +", flattenLeft],
  ["Flatten Right +", flattenRight],
  ["Flatten Under h", flattenUnderH],
  ["Flatten Under f", flattenUnderF],
];

/** These come next, once Γ is flat. */
export const VARIABLE_RULES: readonly Named<VariableRule>[] = [
  ["Occur Check", occurCheck],
  ["Bound Check", boundCheck],
  ["Update h", updateH],
  ["Update Left +", updateLeft],
  ["Update Right +", updateRight],
  ["Update f", updateF],
  ["Splitting", splitting],
  ["Clash", clash],
  ["Decomposition", decomposition],
];

/** Next is the only rule that branches; see ac-unification.ts. Each branch starts again from the first rule. */
export const BRANCHING_RULE = "AC Unification";

/** This comes last, when no variable has two equations. */
export const FINAL_RULE: Named<VariableRule> = ["Variable Elimination 2", variableElimination2];
