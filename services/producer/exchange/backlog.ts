import { NO_ROWS, type RowsSoFar } from "../../../shared/cases/index.js";
import type { Timetable } from "../../../shared/suites/index.js";

/** Which turns of a run have been submitted, and which have all their rows. */
export class Backlog {
  readonly timetable: Timetable;
  /** The turns below this are submitted, or need not be. */
  nextTurn = 0;
  /** The turns that lack some row. */
  remaining: number;
  /** A measure of the work in the ledger: each open turn counts as many jobs as it is first split into. */
  load = 0;
  private readonly done: Uint8Array;
  private oldest = 0;
  private readonly rowsSoFar: ReadonlyMap<number, RowsSoFar>;

  /** `rowsSoFar` is by position. An earlier producer has submitted the turns below `firstTurn`. */
  constructor(timetable: Timetable, rowsSoFar: ReadonlyMap<number, RowsSoFar>, firstTurn: number) {
    this.timetable = timetable;
    this.rowsSoFar = rowsSoFar;
    this.done = new Uint8Array(timetable.size);
    this.remaining = timetable.size;
    for (let turn = 0; rowsSoFar.size > 0 && turn < timetable.size; turn++) {
      if (!this.rowsOf(turn).isWhole) continue;
      this.done[turn] = 1;
      this.remaining--;
    }
    while (this.nextTurn < firstTurn) this.advance(1);
    this.advance(0);
  }

  get isSubmitted(): boolean {
    return this.nextTurn === this.timetable.size;
  }

  /** The first turn that lacks some row; the number of turns if there is none. */
  get oldestOpen(): number {
    while (this.done[this.oldest] === 1) this.oldest++;
    return this.oldest;
  }

  isDone(turn: number): boolean {
    return this.done[turn] === 1;
  }

  /** Those that it had when this producer began. */
  rowsOf(turn: number): RowsSoFar {
    return (this.rowsSoFar.size > 0 && this.rowsSoFar.get(this.timetable.outlineAt(turn).position)) || NO_ROWS;
  }

  /** How many turns from this one on, up to `most`, have no rows. */
  untouchedFrom(turn: number, most: number): number {
    let count = 0;
    while (count < most && this.done[turn + count] === 0 && this.rowsOf(turn + count).count === 0) count++;
    return count;
  }

  /** Takes the next turns, which have the same options, for submitted. It then passes over any that are done. */
  advance(turns: number): void {
    if (turns > 0 && !this.isDone(this.nextTurn)) this.load += turns * this.weightOf(this.nextTurn);
    this.nextTurn += turns;
    while (this.isDone(this.nextTurn)) this.nextTurn++;
  }

  /** Adjacent turns with the same options have got their last rows. */
  finish(first: number, turns: number): void {
    this.done.fill(1, first, first + turns);
    this.remaining -= turns;
    if (first < this.nextTurn) this.load -= turns * this.weightOf(first);
  }

  private weightOf(turn: number): number {
    return this.timetable.outlineAt(turn).options.split;
  }
}
