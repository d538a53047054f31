import {
  answerOf,
  belowHeight,
  conclusion,
  counted,
  duration,
  grouped,
  isAnswered,
  type Landmarks,
  landmarksOf,
  printable,
  type Row,
  type RowCounts,
} from "../cases/index.js";
import type { RowTotals } from "../runs/index.js";
import { landmarkColumns } from "./cases-table.js";
import { MAX_TABLE_ROWS, ShownCases } from "./shown-cases.js";
import { tabulate } from "./text-table.js";

const MAX_NOTES = 20;

interface Placed {
  readonly row: Row;
  readonly position: number;
}

/** Gathers rows in any order, in bounded memory, and words them at the end. */
export class Summary implements RowTotals {
  unanswered = 0;
  failed = 0;
  cases = 0;
  cpuMs = 0;
  private readonly shown: ShownCases;
  private readonly statuses = new Map<string, number>();
  private passed = 0;
  /** Problems that no κ of the run reaches. */
  private readonly tooLow: Placed[] = [];
  private readonly refuted: Placed[] = [];
  /** The landmarks of the first problems, by engine and id. A timing run gives their rows one by one. */
  private readonly sweeps = new Map<string, { position: number; cases: number; landmarks: Landmarks }>();

  constructor(caseCount: number) {
    this.shown = new ShownCases(caseCount);
  }

  /** Some rows of one problem on one engine. `isLast` is false if those of its larger κ are still to come. */
  add(rows: readonly Row[], position: number, isLast = true): void {
    for (const row of rows) {
      this.cases++;
      this.cpuMs += row.cpuMs ?? 0;
      const answer = answerOf(row);
      this.statuses.set(answer, (this.statuses.get(answer) ?? 0) + 1);
      if (row.verdict === "pass") this.passed++;
      if (row.verdict === "fail") this.failed++;
      if (!isAnswered(row)) this.unanswered++;
    }
    this.shown.add(rows, position);
    this.addToSweep(rows, position, isLast);
    const row = rows[rows.length - 1];
    if (row.refutation !== undefined && this.refuted.length < MAX_NOTES && this.refuted.at(-1)?.row.id !== row.id)
      this.refuted.push({ row, position });
    // A timed case comes alone, and may be the low end of a sweep.
    if (
      isLast &&
      row.problemHeight !== undefined &&
      row.samplesMs === undefined &&
      !row.saturated &&
      this.tooLow.length < MAX_NOTES
    )
      this.tooLow.push({ row, position });
  }

  /** Takes the counts of some whole sweeps in place of their rows, unless it might show any of those. */
  addCounts({ cases, unifiable, passed, cpuMs, hasRemarks }: RowCounts, sweeps: number): boolean {
    if (this.shown.showsAll || hasRemarks || (cases > sweeps && this.sweeps.size < MAX_TABLE_ROWS)) return false;
    this.cases += cases;
    this.cpuMs += cpuMs;
    this.passed += passed;
    for (const [status, count] of Object.entries({ unifiable, "not-unifiable": cases - unifiable })) {
      if (count > 0) this.statuses.set(status, (this.statuses.get(status) ?? 0) + count);
    }
    return true;
  }

  lines(wallMs: number, width: number): string[] {
    const { rows } = this.shown;
    const stopped = rows.filter(
      (row, i) => !isAnswered(row) && (row.id !== rows[i - 1]?.id || isAnswered(rows[i - 1])),
    );
    const refuted = inSuiteOrder(this.refuted);
    const notes = [
      ...stopped.slice(0, MAX_NOTES).map((row) => `${row.id}: ${conclusion(row)}`),
      ...refuted.map((row) => `${row.id}: no κ has a unifier: ${row.refutation}`),
      ...inSuiteOrder(this.tooLow).map(
        (row) => `${row.id}: it ran at κ = ${row.kappa}, ${belowHeight(row.problemHeight ?? 0)}`,
      ),
    ];
    return [this.shown.lines(width), this.sweepTable(width), notes.map(printable), this.totals(wallMs)]
      .flatMap((part) => (part.length === 0 ? [] : ["", ...part]))
      .slice(1);
  }

  private addToSweep(rows: readonly Row[], position: number, isLast: boolean): void {
    const key = `${rows[0].engine} ${rows[0].id}`;
    const earlier = this.sweeps.get(key);
    // The rows of a timed sweep come one by one, and so may those of a sweep that climbs.
    const isOfSweep = rows.length > 1 || this.shown.showsAll || rows[0].samplesMs !== undefined || !isLast;
    if (earlier === undefined && (!isOfSweep || this.sweeps.size === MAX_TABLE_ROWS)) return;
    this.sweeps.set(key, {
      position: earlier?.position ?? position,
      cases: (earlier?.cases ?? 0) + rows.length,
      landmarks: landmarksOf(rows, earlier?.landmarks),
    });
  }

  private sweepTable(width: number): string[] {
    const swept = [...this.sweeps.values()].filter(({ cases }) => cases > 1).sort((a, b) => a.position - b.position);
    const landmarks = swept.map((sweep) => sweep.landmarks);
    const columns = landmarkColumns(landmarks).map((column) => ({ ...column, maxWidth: 28 }));
    const isCut = this.sweeps.size === MAX_TABLE_ROWS && !this.shown.showsAll;
    return swept.length === 0
      ? []
      : [...tabulate(columns, landmarks, width), ...(isCut ? ["… the HTML report has every sweep"] : [])];
  }

  private totals(wallMs: number): string[] {
    const statuses = [...this.statuses].sort().map(([status, cases]) => `${grouped(cases)} ${status}`);
    const totals = [`${counted(this.cases, "case")} in ${duration(wallMs)}: ${statuses.join(", ")}`];
    if (this.passed + this.failed > 0)
      totals.push(`expectations: ${grouped(this.passed)} passed, ${grouped(this.failed)} failed`);
    return totals;
  }
}

function inSuiteOrder(placed: readonly Placed[]): Row[] {
  return placed.toSorted((a, b) => a.position - b.position).map(({ row }) => row);
}
