import {
  belowHeight,
  conclusion,
  counted,
  duration,
  isAnswered,
  printable,
  type Row,
  type RowCounts,
  RunTotals,
} from "../cases/index.js";
import { sweepKey } from "../runs/index.js";
import { inSuiteOrder, MAX_TABLE_ROWS, type PlacedRow, SummaryTable } from "./summary-table.js";
import { type SweepSummary, summariseSweep, sweepColumns } from "./sweep-summary.js";
import { tabulate } from "./text-table.js";

const MAX_NOTES = 20;

/** The summary that `run` prints. It takes rows in any order, and keeps only as many as it will show. */
export class Summary extends RunTotals {
  private readonly shown: SummaryTable;
  /** Problems that are higher than every κ they were run at. */
  private readonly tooLow: PlacedRow[] = [];
  private readonly refuted: PlacedRow[] = [];
  /** The first `MAX_TABLE_ROWS` sweeps, by `sweepKey`. */
  private readonly sweeps = new Map<string, { position: number; cases: number; summary: SweepSummary }>();

  constructor(caseCount: number) {
    super();
    this.shown = new SummaryTable(caseCount);
  }

  /** `rows` belong to one sweep. `isLast` is false if its rows for larger κ are still to come. */
  add(rows: readonly Row[], position: number, isLast = true): void {
    for (const row of rows) this.addRow(row);
    this.shown.add(rows, position);
    this.addToSweep(rows, position, isLast);
    const row = rows[rows.length - 1];
    if (row.refutation !== undefined && this.refuted.length < MAX_NOTES && this.refuted.at(-1)?.row.id !== row.id)
      this.refuted.push({ row, position });
    // Timed cases arrive one by one in any order, so a timed row need not be the top of its sweep.
    const isTop = isLast && row.samplesMs === undefined;
    if (isTop && row.problemHeight !== undefined && !row.saturated && this.tooLow.length < MAX_NOTES)
      this.tooLow.push({ row, position });
  }

  /** Adds whole sweeps by their counts alone. Returns false, and adds nothing, if the summary needs their rows. */
  addCounts({ cases, unifiable, passed, cpuMs, hasRemarks }: RowCounts, sweeps: number): boolean {
    if (this.shown.showsAll || hasRemarks || (cases > sweeps && this.sweeps.size < MAX_TABLE_ROWS)) return false;
    this.addCases("unifiable", unifiable);
    this.addCases("not-unifiable", cases - unifiable);
    this.cpuMs += cpuMs;
    this.passed += passed;
    return true;
  }

  lines(wallMs: number, width: number): string[] {
    const { rows } = this.shown;
    // One note is enough for consecutive unanswered cases of a problem.
    const stopped = rows.filter(
      (row, i) => !isAnswered(row) && (row.id !== rows[i - 1]?.id || isAnswered(rows[i - 1])),
    );
    const notes = [
      ...stopped.slice(0, MAX_NOTES).map((row) => `${row.id}: ${conclusion(row)}`),
      ...inSuiteOrder(this.refuted).map(({ row }) => `${row.id}: no κ has a unifier: ${row.refutation}`),
      ...inSuiteOrder(this.tooLow).map(
        ({ row }) => `${row.id}: it ran at κ = ${row.kappa}, ${belowHeight(row.problemHeight ?? 0)}`,
      ),
    ];
    return [this.shown.lines(width), this.sweepTable(width), notes.map(printable), this.totals(wallMs)]
      .flatMap((part) => (part.length === 0 ? [] : ["", ...part]))
      .slice(1);
  }

  private addToSweep(rows: readonly Row[], position: number, isLast: boolean): void {
    const key = sweepKey(rows[0]);
    const earlier = this.sweeps.get(key);
    // A lone row may be one of many: timed sweeps and ascending sweeps deliver their rows one by one.
    const mayHaveSeveralRows = rows.length > 1 || this.shown.showsAll || rows[0].samplesMs !== undefined || !isLast;
    if (earlier === undefined && (!mayHaveSeveralRows || this.sweeps.size === MAX_TABLE_ROWS)) return;
    this.sweeps.set(key, {
      position: earlier?.position ?? position,
      cases: (earlier?.cases ?? 0) + rows.length,
      summary: summariseSweep(rows, earlier?.summary),
    });
  }

  private sweepTable(width: number): string[] {
    const swept = inSuiteOrder(this.sweeps.values()).filter(({ cases }) => cases > 1);
    const summaries = swept.map((sweep) => sweep.summary);
    const columns = sweepColumns(summaries).map((column) => ({ ...column, maxWidth: 28 }));
    const isCut = this.sweeps.size === MAX_TABLE_ROWS && !this.shown.showsAll;
    return swept.length === 0
      ? []
      : [...tabulate(columns, summaries, width), ...(isCut ? ["… the HTML report has every sweep"] : [])];
  }

  private totals(wallMs: number): string[] {
    const totals = `${counted(this.cases, "case")} in ${duration(wallMs)}: ${this.answersAsText}`;
    return this.expectationsAsText === "" ? [totals] : [totals, `expectations: ${this.expectationsAsText}`];
  }
}
