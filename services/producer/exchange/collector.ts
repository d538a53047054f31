import { type Answer, isTooLargeToList, NO_KNOWLEDGE, rowOf, Sweep } from "../../../shared/cases/index.js";
import type { CaseOptions } from "../../../shared/options/index.js";
import type { Delivery, NumberedTask } from "../../../shared/protocol/index.js";
import type { Span } from "../../../shared/runs/index.js";
import { addFindings, NO_FINDINGS } from "../../../shared/solver/index.js";
import { type Entry, type Turn, turnsOf } from "../../../shared/suites/index.js";
import type { RowGroup } from "../row-group.js";
import { SpanCutter } from "./span-cutter.js";
import type { Arrivals, Store, SweepProgress } from "./store.js";

export interface Order {
  readonly task: NumberedTask;
  readonly options: CaseOptions;
}

export interface Collection {
  readonly entries: Iterable<Entry>;
  readonly store: Store;
  /** From the bookmark of an earlier producer, if its ledger lives on. */
  readonly progress?: readonly SweepProgress[];
  onRows?(group: RowGroup): void;
  /** Told early of a listing that will be cut off, and that takes long. */
  onLargeSet?(id: string, count: string): void;
}

export interface InHand {
  readonly id: string;
  readonly kappa: number;
}

interface OpenSweep extends Turn {
  readonly sweep: Sweep;
  arrivals: Arrivals;
}

const CANCELLED = { status: "cancelled", reason: "the run was cancelled" } as const;

/** Adds up deliveries into rows, and says which tasks to submit. */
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
  private readonly earlier: Map<number, SweepProgress>;
  private readonly inherited: ReadonlySet<string>;
  private readonly collection: Collection;

  constructor(collection: Collection, inherited: ReadonlySet<string>) {
    this.collection = collection;
    this.inherited = inherited;
    this.remaining = turnsOf(collection.entries);
    this.earlier = new Map(collection.progress?.map((progress) => [progress[0], progress]));
  }

  /** The sweep that has been open longest, and the κ that it is at. */
  get inHand(): InHand | null {
    const [oldest] = this.open.values();
    return oldest === undefined ? null : { id: oldest.entry.id, kappa: oldest.sweep.open[0] };
  }

  /** Opens the next sweep, but for what the store has. */
  beginNext(): void {
    const { value: next } = this.remaining.next();
    this.exhausted = next === undefined;
    if (next === undefined) return;
    const { entry, engine, turn, position } = next;
    const { problem, vars, kappas, options } = entry;
    const id = String(turn);
    const isInherited = this.inherited.has(id);
    const [, knowledge, arrivals = noArrivals([], 0)] = (isInherited && this.earlier.get(turn)) || [];
    this.sweepCount++;
    this.earlier.delete(turn);
    const sweep = new Sweep(kappas, engine, options, this.collection.store.rowsAt?.(position), knowledge);
    if (sweep.open.length === 0) return;
    this.load += options.split;
    this.open.set(id, { entry, engine, turn, position, sweep, arrivals });
    if (!isInherited) this.orders.push({ task: { id, problem, vars, kappas: sweep.open, engine }, options });
  }

  receive({ worker, machine, results, chunks, output }: Delivery): void {
    if (worker !== null) this.collection.store.addWorker?.(worker, machine);
    const cutter = new SpanCutter(chunks, this.collection.store.addUnifiers(output));
    for (const { task, findings, lines, end } of results) {
      while (Number(task) >= this.sweepCount && !this.exhausted) this.beginNext();
      const owner = this.open.get(task);
      // The sweep's rows are on disk already: an earlier producer wrote them, but died before it told Redis so.
      if (owner === undefined) {
        cutter.cut(lines);
        continue;
      }
      const { arrivals, entry } = owner;
      arrivals.findings = arrivals.findings === NO_FINDINGS ? findings : addFindings(arrivals.findings, findings);
      if (worker !== null && !arrivals.workers.includes(worker)) arrivals.workers.push(worker);
      // Shares that run side by side can together list more than the limit.
      const kept = Math.min(lines, entry.options.limit - arrivals.lines);
      arrivals.spans.push(...cutter.cut(kept));
      arrivals.lines += kept;
      cutter.cut(lines - kept);
      if (end !== null) this.addRows(owner, owner.sweep.accept(arrivals.findings, end));
      else if (!entry.options.count) this.noteSize(entry, findings.counts?.at(-1));
    }
  }

  /** Ends every open sweep with `cancelled` for the κ that have no answer. */
  cancelOpen(): void {
    for (const owner of this.open.values())
      this.addRows(owner, owner.sweep.abandon(owner.arrivals.findings, CANCELLED));
    this.orders.length = 0;
  }

  /** Of the sweeps for which anything has arrived. */
  progress(): SweepProgress[] {
    const begun = [...this.open.values()].filter(
      ({ sweep, arrivals }) => arrivals.findings !== NO_FINDINGS || sweep.knowledge !== NO_KNOWLEDGE,
    );
    return [
      ...this.earlier.values(),
      ...begun.map(({ turn, sweep, arrivals }) => [turn, sweep.knowledge, arrivals] as const),
    ];
  }

  private noteSize({ id, options }: Entry, count: string | undefined): void {
    if (count !== undefined && isTooLargeToList(count, options.limit)) this.collection.onLargeSet?.(id, count);
  }

  private addRows(owner: OpenSweep, answers: readonly Answer[]): void {
    const { entry, engine, turn, position, sweep, arrivals } = owner;
    const { count, decide, split } = entry.options;
    const stored = count || decide ? undefined : arrivals.spans;
    const rows = answers.map((answer) => Object.assign(rowOf(entry, engine, answer, arrivals), { stored }));
    if (sweep.open.length > 0) owner.arrivals = noArrivals([...arrivals.spans], arrivals.lines);
    else {
      this.open.delete(String(turn));
      this.load -= split;
    }
    if (rows.length === 0) return;
    this.collection.store.addRows(position, rows);
    this.collection.onRows?.({ rows, position, isLast: sweep.open.length === 0, isNew: true });
  }
}

function noArrivals(spans: Span[], lines: number): Arrivals {
  return { findings: NO_FINDINGS, workers: [], spans, lines };
}
