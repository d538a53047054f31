import type { Delivery, NumberedTask } from "../../shared/protocol/index.js";
import { addReports, EMPTY_REPORT, type EngineName, type Report, rowOf, Sweep } from "../../shared/solver/index.js";
import type { Span, StoredRow } from "./folder/format.js";
import type { CaseOptions } from "./options.js";
import type { Store } from "./store.js";
import type { Entry } from "./suites/suite.js";

export interface Order {
  readonly task: NumberedTask;
  readonly options: CaseOptions;
}

/** What has arrived of one task. */
interface Arrivals {
  report: Report;
  readonly workers: string[];
  readonly spans: Span[];
  lines: number;
}

/** One entry on one engine. It has one task open at a time. */
interface OpenSweep {
  readonly entry: Entry;
  readonly engine: EngineName;
  /** Its place in the suite. */
  readonly position: number;
  readonly sweep: Sweep<Arrivals>;
}

/** Adds up deliveries into rows, and says which task each sweep needs next. */
export class Collector {
  /** Tasks to submit. The producer takes them out. */
  readonly orders: Order[] = [];
  private readonly open = new Map<number, { readonly owner: OpenSweep; readonly arrivals: Arrivals }>();
  private taskCount = 0;
  private sweepCount = 0;
  private readonly store: Store;
  private readonly onRows: (rows: readonly StoredRow[], position: number) => void;

  constructor(store: Store, onRows: (rows: readonly StoredRow[], position: number) => void) {
    this.store = store;
    this.onRows = onRows;
  }

  get openCount(): number {
    return this.open.size;
  }

  begin(entry: Entry): void {
    const { count, limit, engine: engines } = entry.options;
    for (const engine of engines) {
      this.advance({
        entry,
        engine,
        position: this.sweepCount++,
        sweep: new Sweep(entry.kappas, count ? Infinity : limit),
      });
    }
  }

  receive({ worker, results, chunks, output }: Delivery): void {
    const cutter = new SpanCutter(chunks, this.store.addUnifiers(output));
    for (const { task, report, lines, final } of results) {
      const open = this.open.get(task);
      if (open === undefined) throw new Error(`a result arrived for task ${task}, which is not open`);
      const { owner, arrivals } = open;
      arrivals.report = addReports(arrivals.report, report);
      if (worker !== null && !arrivals.workers.includes(worker)) arrivals.workers.push(worker);
      // Shares that run side by side can together list more than the limit.
      const kept = Math.min(lines, owner.entry.options.limit - arrivals.lines);
      arrivals.spans.push(...cutter.cut(kept));
      arrivals.lines += kept;
      cutter.cut(lines - kept);
      if (!final) continue;
      this.open.delete(task);
      owner.sweep.accept(arrivals);
      this.advance(owner);
    }
  }

  private advance(owner: OpenSweep): void {
    const { entry, engine, position, sweep } = owner;
    const kappas = sweep.next();
    if (kappas.length > 0) {
      const id = this.taskCount++;
      this.open.set(id, { owner, arrivals: { report: EMPTY_REPORT, workers: [], spans: [], lines: 0 } });
      this.orders.push({
        task: { id, problem: entry.problem, vars: entry.vars, kappas, engine },
        options: entry.options,
      });
      return;
    }
    const rows = sweep.answers.map((answer) => ({
      ...rowOf(entry, engine, answer),
      stored: entry.options.count ? undefined : answer.solve.spans,
    }));
    this.store.addRows(position, rows);
    this.onRows(rows, position);
  }
}

/** Walks along the output of a delivery, once that lies in the unifiers file. */
class SpanCutter {
  private chunk = 0;
  private skipped = 0;
  private offset: number;
  private readonly chunks: Delivery["chunks"];

  constructor(chunks: Delivery["chunks"], offset: number) {
    this.chunks = chunks;
    this.offset = offset;
  }

  cut(lineCount: number): Span[] {
    const spans: Span[] = [];
    for (let left = lineCount; left > 0; ) {
      const { bytes, lines } = this.chunks[this.chunk];
      const taken = Math.min(left, lines - this.skipped);
      spans.push([this.offset, bytes, this.skipped, taken]);
      left -= taken;
      this.skipped += taken;
      if (this.skipped < lines) continue;
      this.chunk++;
      this.skipped = 0;
      this.offset += bytes;
    }
    return spans;
  }
}
