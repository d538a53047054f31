export { tuneCompiler } from "./cases/compiler.js";
export { DEFAULT_KAPPA, type KappaSpec, parseKappas } from "./cases/kappa.js";
export { type Landmarks, landmarksOf } from "./cases/landmarks.js";
export {
  DEFAULT_MEMORY_BYTES,
  parseConcurrency,
  parseDuration,
  parseEngine,
  parseEngines,
  parseLimit,
  parseMemory,
  parseNames,
  parsePrefix,
  parseRepeat,
  parseSeed,
  parseSplit,
  parseThreshold,
  parseWholeNumber,
} from "./cases/options.js";
export { addReports, countsByHeight, EMPTY_REPORT, type Report, type Stop } from "./cases/report.js";
export {
  type Expectation,
  isAnswered,
  type Row,
  rowOf,
  type Solve,
  STATUSES,
  type Status,
  type Subject,
  thisWorker,
} from "./cases/row.js";
export { type Listing, type Share, type Slice, solveSlice, type Work } from "./cases/slice.js";
export { median, spread } from "./cases/statistics.js";
export { Sweep } from "./cases/sweep.js";
export { ENGINE_NAMES, type EngineName, type Task } from "./cases/task.js";
export { timeTask } from "./cases/timing.js";
export { type Allowance, Watch } from "./cases/watch.js";
export {
  belowHeight,
  conclusion,
  counted,
  duration,
  grouped,
  printable,
  published,
  shortCount,
  timeOf,
} from "./cases/wording.js";
export { BasisCache } from "./diophantine/cache.js";
export { Interrupt, MAX_KAPPA, MAX_PROBLEM_LENGTH, STOP_STATUSES } from "./limits.js";
export { bindingsAsText, UNIFIER_FORMATS, type UnifierFormat } from "./output/formats.js";
export { LineBuffer } from "./output/line-buffer.js";
export { encodingOf } from "./spellings/encoding.js";
export { beginsAsMaude } from "./spellings/maude.js";
export { doubtsAbout } from "./syntax/doubts.js";
export { locate, ProblemSyntaxError } from "./syntax/error.js";
export { type Outline, outlineProblem } from "./syntax/outline.js";
export { type Problem, parseProblem, printProblem, termReader } from "./syntax/problem.js";
export { height, substitute } from "./terms/fold.js";
export { match } from "./terms/match.js";
export { printTerms } from "./terms/print.js";
export type { Trace, TraceEvent } from "./trace/events.js";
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
export type { Candidates } from "./unifiers/candidates.js";
export { Canonicaliser } from "./unifiers/canonical.js";
export { Checker, type PrintedUnifier } from "./unifiers/checker.js";
