import { isAnswered, type Row } from "../../shared/solver/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { type TableColumn, tabulate } from "./table.js";
import { belowHeight, conclusion, counted, duration, grouped, printable } from "./text.js";

/** A longer run shows only the cases that need attention, and only this many. */
const MAX_TABLE_ROWS = 200;
const MAX_NOTES = 20;

interface Placed {
  readonly row: Row;
  readonly position: number;
}

/** Gathers rows in any order, in bounded memory, and words them at the end. */
export class Summary {
  unanswered = 0;
  private readonly shown: Placed[] = [];
  private readonly statuses = new Map<string, number>();
  private cases = 0;
  private passed = 0;
  private failed = 0;
  /** Problems that no κ of the run reaches. */
  private readonly tooLow: Placed[] = [];
  private readonly showsAll: boolean;

  constructor(caseCount: number) {
    this.showsAll = caseCount <= MAX_TABLE_ROWS;
  }

  get exitStatus(): ExitStatus {
    return this.failed > 0 ? EXIT.failed : this.unanswered > 0 ? EXIT.incomplete : EXIT.ok;
  }

  /** The rows of one problem on one engine. */
  add(rows: readonly Row[], position: number): void {
    for (const row of rows) {
      this.cases++;
      this.statuses.set(row.status, (this.statuses.get(row.status) ?? 0) + 1);
      if (row.verdict === "pass") this.passed++;
      if (row.verdict === "fail") this.failed++;
      if (!isAnswered(row)) this.unanswered++;
      const isWanted = this.showsAll || row.verdict === "fail" || !isAnswered(row);
      if (isWanted && this.shown.length < MAX_TABLE_ROWS) this.shown.push({ row, position });
    }
    const row = rows[rows.length - 1];
    if (row.problemHeight !== undefined && !row.saturated && this.tooLow.length < MAX_NOTES)
      this.tooLow.push({ row, position });
  }

  lines(wallMs: number, width: number): string[] {
    const rows = inSuiteOrder(this.shown);
    const table = rows.length === 0 ? [] : tabulate(columnsFor(rows), rows, width);
    const stopped = rows.filter(
      (row, i) => !isAnswered(row) && (row.id !== rows[i - 1]?.id || isAnswered(rows[i - 1])),
    );
    const notes = [
      ...stopped.slice(0, MAX_NOTES).map((row) => `${row.id}: ${conclusion(row)}`),
      ...inSuiteOrder(this.tooLow).map(
        (row) => `${row.id}: it ran at κ = ${row.kappa}, ${belowHeight(row.problemHeight ?? 0)}`,
      ),
    ];
    return [table, notes.map(printable), this.totals(wallMs)]
      .flatMap((part) => (part.length === 0 ? [] : ["", ...part]))
      .slice(1);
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

function columnsFor(rows: readonly Row[]): TableColumn<Row>[] {
  const hasEngines = rows.some((row) => row.engine !== rows[0].engine);
  return [
    { title: "id", maxWidth: 28, cell: (row) => row.id },
    { title: "problem", maxWidth: 52, cell: (row) => row.problem },
    { title: "κ", numeric: true, cell: (row) => String(row.kappa) },
    { title: "engine", cell: (row) => (hasEngines ? row.engine : "") },
    { title: "answer", cell: (row) => row.status },
    { title: "count", numeric: true, cell: (row) => (row.count === null ? "?" : shortCount(row.count)) },
    { title: "time", numeric: true, cell: (row) => (row.cpuMs === null ? "–" : duration(row.cpuMs)) },
    { title: "published", numeric: true, cell: published },
    { title: "expected", maxWidth: 40, cell: (row) => (row.verdict === "fail" ? `FAIL: ${row.expect}` : "") },
  ];
}

function shortCount(count: string): string {
  return count.length <= 15 ? grouped(count) : `${count[0]}.${count.slice(1, 4)}…e${count.length - 1}`;
}

function published({ meta }: Row): string {
  const { publishedCount, publishedMs } = Object(meta) as Record<string, unknown>;
  const parts = [
    typeof publishedCount === "number" && `${publishedCount}`,
    typeof publishedMs === "number" && `${publishedMs} ms`,
  ];
  return parts.filter(Boolean).join(" in ");
}
