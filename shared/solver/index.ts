/** The mathematics: problems, both engines, minimising and checking. It uses nothing of Node. */

export { WithinKappa } from "./ach/arithmetic/within.js";
export { height, substitute } from "./ach/terms/fold.js";
export { match } from "./ach/terms/match.js";
export { printSummand, printTerms } from "./ach/terms/print.js";
export type { Candidates } from "./ach/unifiers/candidates.js";
export { Canonicaliser } from "./ach/unifiers/canonical.js";
export { Checker, type PrintedUnifier } from "./ach/unifiers/checker.js";
export { LONG_STEPS } from "./asker.js";
export { Budget } from "./core/budget.js";
export { Interrupt, MAX_KAPPA, MAX_PROBLEM_LENGTH, MAX_SWEEP_LENGTH, STOP_STATUSES } from "./core/limits.js";
export { append } from "./core/lists.js";
export {
  addDecisions,
  type Decision,
  type Foothold,
  isDecidedUpTo,
  isUnifiableAt,
  leastKappaOf,
  UNDECIDED,
} from "./deciding/decision.js";
export {
  addFindings,
  countsByHeight,
  countsOf,
  type Findings,
  NO_FINDINGS,
  OVER_LIMIT,
  type Stop,
  withCounts,
} from "./findings.js";
export type { Arithmetic, ArithmeticQuery, Clock, Host, Question } from "./host.js";
export { BasisCache } from "./linear/cache.js";
export { bindingsAsText, heightOfLine, UNIFIER_FORMATS, type UnifierFormat } from "./output/formats.js";
export { LineBuffer } from "./output/line-buffer.js";
export { MaudeWriter } from "./output/maude.js";
export { asData, asLines, DISCARDED, type UnifierOutput } from "./output/outputs.js";
export { TRIAL_UNIFIERS } from "./slice-solver.js";
export { solve } from "./solve.js";
export { encodingOf } from "./spellings/encoding.js";
export { beginsAsMaude, boundInCommand, doubtAboutCommand } from "./spellings/maude.js";
export { respell, withoutComments } from "./spellings/respell.js";
export { doubtAboutGround, doubtsAbout } from "./syntax/doubts.js";
export { locate, ProblemSyntaxError } from "./syntax/error.js";
export { type Outline, outlineProblem } from "./syntax/outline.js";
export { type Problem, parseProblem, printProblem, termReader } from "./syntax/problem.js";
export { skimProblem } from "./syntax/skim.js";
export {
  DEFAULT_SYMBOLS,
  isName,
  isPlainName,
  isSign,
  NO_HOM,
  type SumNotation,
  type Symbols,
  sumNotationOf,
} from "./syntax/symbols.js";
export { COUNT, DECIDE, ENGINE_NAMES, type EngineName, type Goal, type Task } from "./task.js";
export type { TraceEvent } from "./trace/events.js";
export {
  LATEX_CLOSING,
  LATEX_OPENING,
  latexCharacter,
  latexLine,
  latexMath,
  latexProse,
  latexStep,
} from "./trace/latex.js";
export { TextTrace } from "./trace/text.js";
export type { Share, Slice, Work } from "./work.js";
