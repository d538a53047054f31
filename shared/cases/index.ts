/** From what the solver found to rows, and how rows read. */
export { type Landmarks, landmarksOf } from "./landmarks.js";
export { type Expectation, isAnswered, type Row, rowOf, type Solve, STATUSES, type Subject } from "./row.js";
export { median, spread } from "./statistics.js";
export { Sweep } from "./sweep.js";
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
} from "./wording.js";
