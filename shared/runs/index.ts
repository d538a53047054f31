/** Run folders: their format, and reading, verifying, comparing and judging them. */

export { CaseMatcher } from "./compare/matcher.js";
export { type Change, type Comparison, compareRuns, unlikeMachines } from "./compare/runs.js";
export {
  CHANGES_FILE,
  CHECKPOINT_FILE,
  FORMAT_VERSION,
  LOCK_FILE,
  MANIFEST_FILE,
  type Manifest,
  manifestSchema,
  RESULTS_FILE,
  RUN_FILES,
  rowSchema,
  type StoredRow,
  spanSchema,
  UNIFIERS_FILE,
  type Verdict,
  withUnifiable,
} from "./format.js";
export { caseKey } from "./keys.js";
export { idOfRunIn, RunFolder } from "./reader.js";
export { baselineOf, type Judgement, judge, type RowTotals, recallJudgement } from "./verdict.js";
export { verify } from "./verify.js";
