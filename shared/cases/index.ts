/** Entries and rows: how an answer becomes a row, and how rows are worded. */
export {
  type CheckedEntry,
  entryOfLine,
  hashedFieldsOf,
  hashedFieldsOfBare,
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
} from "./row.js";
export { countRow, type RowCounts, rowAsText, withOffsets } from "./row-text.js";
export { type Chunk, type Span, SpanCutter } from "./spans.js";
export { median, spread } from "./statistics.js";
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
