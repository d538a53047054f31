/** From what the solver found to rows, and how rows read. */
export {
  afterSavedRows,
  type Climb,
  carriedOver,
  endStage,
  goalOf,
  isTooLargeToList,
  resultOf,
  type StageEnd,
  type StageEnding,
  type SweepTask,
  stageOf,
  takesShortCuts,
} from "./climb.js";
export {
  type CheckedEntry,
  entryOfLine,
  essenceOf,
  essenceOfBare,
  headOfLine,
  type NamedEntry,
  withDefaultId,
} from "./entry-line.js";
export { type Landmarks, landmarksOf, landmarksSoFar, leastUnifiableAsText, saturationAsText } from "./landmarks.js";
export {
  type Expectation,
  expectationAt,
  isAnswered,
  type Row,
  rowOf,
  STATUSES,
  type Subject,
  taskFor,
} from "./row.js";
export { countRow, type RowCounts, rowAsText, withOffsets } from "./row-text.js";
export { type Chunk, type Span, SpanCutter } from "./spans.js";
export { median, spread } from "./statistics.js";
export { type Answer, type Knowledge, NO_ROWS, type RowsSoFar, Sweep } from "./sweep.js";
export {
  affirmation,
  answerOf,
  belowHeight,
  conclusion,
  counted,
  countOf,
  duration,
  grouped,
  printable,
  published,
  shortCount,
  sizeOfSet,
  timeOf,
  xmlSafe,
} from "./wording.js";
