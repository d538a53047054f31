import { rowOf, Sweep } from "../../../shared/cases/index.js";
import type { CaseOptions } from "../../../shared/options/index.js";
import { type Delivery, type NumberedTask, taskId, turnOf } from "../../../shared/protocol/index.js";
import type { StoredRow } from "../../../shared/runs/index.js";
import { addFindings, NO_FINDINGS } from "../../../shared/solver/index.js";
import { type Entry, type Turn, turnsOf } from "../../../shared/suites/index.js";
import { SpanCutter } from "./span-cutter.js";
import type { Arrivals, Store, SweepProgress } from "./store.js";

export interface Order {
  readonly task: NumberedTask;
  readonly options: CaseOptions;
  /** It follows a solve that hit a limit, so it is too slow to share a batch. */
  readonly isFollowUp: boolean;
}

export interface Collection {
  readonly entries: Iterable<Entry>;
  readonly store: Store;
  /** From the bookmark of an earlier producer, if its ledger lives on. */
  readonly progress?: readonly SweepProgress[];
  /** Receives the rows of each problem on each engine, and their position. */
  onRows?(rows: readonly StoredRow[], position: number): void;
}

/** It has one task open at a time. */
interface OpenSweep extends Turn {
  readonly sweep: Sweep<Arrivals>;
  /** The last is that of the open task. */
  readonly solves: Arrivals[];
}

const CANCELLED = { status: "cancelled", reason: "the run was cancelled" } as const;

/** Adds up deliveries into rows, and says which task each sweep needs next. */
export class Collector {
  /** Tasks to submit. The producer takes them out. */
  readonly orders: Order[] = [];
  /** Whether every entry has been begun. */
  exhausted = false;
  /** A measure of the jobs in the ledger: each open sweep counts as many as it is first split into. */
  load = 0;
  private readonly open = new Map<string, OpenSweep>();
  private sweepCount = 0;
  private readonly remaining: Iterator<Turn, undefined>;
  private readonly earlier: Map<number, readonly Arrivals[]>;
  private readonly inherited: ReadonlySet<string>;
  private readonly collection: Collection;

  constructor(collection: Collection, inherited: ReadonlySet<string>) {
    this.collection = collection;
    this.inherited = inherited;
    this.remaining = turnsOf(collection.entries);
    this.earlier = new Map(collection.progress);
  }

  /** Opens the next sweep, but for what the store has. */
  beginNext(): void {
    const { value: next } = this.remaining.next();
    this.exhausted = next === undefined;
    if (next === undefined) return;
    const { entry, engine, turn, position } = next;
    const { count, limit, split } = entry.options;
    this.sweepCount++;
    const kappas = entry.kappas.slice(this.collection.store.rowsAt?.(position));
    const solves = this.earlier.get(turn)?.slice() ?? [];
    this.earlier.delete(turn);
    if (kappas.length === 0) return;
    const sweep = new Sweep<Arrivals>(kappas, count ? Infinity : limit);
    const unfinished = solves.pop();
    for (const solve of solves) sweep.accept(solve);
    this.load += split;
    this.advance({ entry, engine, turn, position, sweep, solves }, unfinished);
  }

  receive({ worker, machine, results, chunks, output }: Delivery): void {
    if (worker !== null) this.collection.store.addWorker?.(worker, machine);
    const cutter = new SpanCutter(chunks, this.collection.store.addUnifiers(output));
    for (const { task, findings, lines, final } of results) {
      while (turnOf(task) >= this.sweepCount && !this.exhausted) this.beginNext();
      const owner = this.open.get(task);
      // The sweep's rows are on disk already: an earlier producer wrote them, but died before it told Redis so.
      if (owner === undefined) {
        cutter.cut(lines);
        continue;
      }
      const arrivals = owner.solves[owner.solves.length - 1];
      arrivals.findings = arrivals.findings === NO_FINDINGS ? findings : addFindings(arrivals.findings, findings);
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

  /** Ends every open sweep with `cancelled` for the κ that have no answer. */
  cancelOpen(): void {
    for (const owner of this.open.values()) {
      owner.sweep.abandon(owner.solves[owner.solves.length - 1], CANCELLED);
      this.advance(owner);
    }
    this.open.clear();
    this.orders.length = 0;
  }

  /** Of the sweeps for which anything has arrived. */
  progress(): SweepProgress[] {
    const begun = [...this.open.values()].filter(({ solves }) => solves[0].findings !== NO_FINDINGS);
    return [...this.earlier, ...begun.map(({ turn, solves }): SweepProgress => [turn, solves])];
  }

  private advance(owner: OpenSweep, arrived?: Arrivals): void {
    const { entry, engine, turn, position, sweep, solves } = owner;
    const { problem, vars, options } = entry;
    const kappas = sweep.next();
    if (kappas.length > 0) {
      const id = taskId(turn, solves.length);
      const isInherited = this.inherited.has(id);
      if (!isInherited)
        this.orders.push({ task: { id, problem, vars, kappas, engine }, options, isFollowUp: solves.length > 0 });
      solves.push(isInherited && arrived ? arrived : { findings: NO_FINDINGS, workers: [], spans: [], lines: 0 });
      this.open.set(id, owner);
      return;
    }
    this.load -= options.split;
    const rows = sweep.answers.map((answer) =>
      Object.assign(rowOf(entry, engine, answer), { stored: options.count ? undefined : answer.solve.spans }),
    );
    this.collection.store.addRows(position, rows);
    this.collection.onRows?.(rows, position);
  }
}
