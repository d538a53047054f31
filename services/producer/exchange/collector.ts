import {
  type Answer,
  carriedOver,
  isTooLargeToList,
  type Knowledge,
  type RowCounts,
  rowOf,
  SpanCutter,
  Sweep,
  withOffsets,
} from "../../../shared/cases/index.js";
import type { Delivery } from "../../../shared/protocol/index.js";
import type { StoredRow } from "../../../shared/runs/index.js";
import { addFindings, NO_FINDINGS } from "../../../shared/solver/index.js";
import type { Turn } from "../../../shared/suites/index.js";
import type { RowGroup } from "../row-group.js";
import type { Backlog } from "./backlog.js";
import type { Arrivals, Store, SweepProgress } from "./store.js";

export interface Collection {
  readonly store: Store;
  /** From the bookmark of an earlier producer, if its ledger lives on. */
  readonly progress?: readonly SweepProgress[];
  onRows?(group: RowGroup): void;
  /** Offered in place of rows that a worker wrote. If it returns false, they are opened and go to `onRows`. */
  onRowCounts?(counts: RowCounts, sweeps: number): boolean;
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

/**
 * Takes deliveries to the store. Rows that a worker wrote go there as they are, and other findings are added up into
 * rows here. A delivery may come twice, if an earlier producer saved its rows but died before it told Redis so.
 */
export class Collector {
  /** By turn: the sweeps for which findings have arrived, and some rows have not. */
  private readonly open = new Map<number, OpenSweep>();
  private readonly backlog: Backlog;
  private readonly collection: Collection;

  constructor(collection: Collection, backlog: Backlog) {
    this.collection = collection;
    this.backlog = backlog;
    for (const [turn, knowledge, arrivals] of collection.progress ?? []) {
      if (!backlog.isDone(turn)) this.open.set(turn, this.sweepAt(turn, knowledge, arrivals));
    }
  }

  /** The first sweep that lacks a row, and the κ that it is at. */
  inHand(): InHand {
    const turn = this.backlog.oldestOpen;
    const { entry, sweep } = this.open.get(turn) ?? this.sweepAt(turn);
    return { id: entry.id, kappa: sweep.open[0] };
  }

  receive({ worker, machine, results, rows, chunks, output }: Delivery): void {
    const { store } = this.collection;
    if (worker !== null) store.addWorker?.(worker, machine);
    const rowsStart = output.length - (rows?.bytes ?? 0);
    const offset = store.addUnifiers(output.subarray(0, rowsStart));
    const cutter = new SpanCutter(chunks, offset);
    if (rows !== undefined) {
      cutter.cut(rows.lines);
      this.addWritten(rows, withOffsets(output.subarray(rowsStart), offset));
    }
    for (const { task, findings, lines, end } of results) {
      const turn = Number(task);
      if (this.backlog.isDone(turn)) {
        cutter.cut(lines);
        continue;
      }
      const owner = this.open.get(turn) ?? this.sweepAt(turn);
      this.open.set(turn, owner);
      const { arrivals, entry, options } = owner;
      arrivals.findings = arrivals.findings === NO_FINDINGS ? findings : addFindings(arrivals.findings, findings);
      if (worker !== null && !arrivals.workers.includes(worker)) arrivals.workers.push(worker);
      // Shares that run side by side can together list more than the limit.
      const kept = Math.min(lines, options.limit - arrivals.lines);
      arrivals.spans.push(...cutter.cut(kept));
      arrivals.lines += kept;
      cutter.cut(lines - kept);
      const count = findings.counts?.at(-1);
      if (end !== null) this.addAnswers(turn, owner, owner.sweep.accept(arrivals.findings, end));
      else if (!options.count && count !== undefined && isTooLargeToList(count, options.limit))
        this.collection.onLargeSet?.(entry.id, count);
    }
  }

  /** Ends the first sweep that lacks a row, with `cancelled` for the κ that have no answer. */
  cancelOldest(): void {
    const turn = this.backlog.oldestOpen;
    const owner = this.open.get(turn) ?? this.sweepAt(turn);
    this.addAnswers(turn, owner, owner.sweep.abandon(owner.arrivals.findings, CANCELLED));
  }

  progress(): SweepProgress[] {
    return Array.from(this.open, ([turn, { sweep, arrivals }]) => [turn, sweep.knowledge, arrivals]);
  }

  private sweepAt(turn: number, knowledge?: Knowledge, arrivals: Arrivals = noArrivals()): OpenSweep {
    const { entry, engine, options, position } = this.backlog.timetable.at(turn);
    const sweep = new Sweep(entry.kappas, engine, options, this.backlog.rowsOf(turn), knowledge);
    return { entry, engine, options, position, sweep, arrivals };
  }

  private addWritten({ firstTurn, turns, counts }: NonNullable<Delivery["rows"]>, text: Buffer): void {
    const { backlog, collection } = this;
    const { position } = backlog.timetable.outlineAt(firstTurn);
    const isAllNew = backlog.untouchedFrom(firstTurn, turns) === turns;
    if (isAllNew) {
      collection.store.addRowText?.(position, text);
      backlog.finish(firstTurn, turns);
      if (collection.onRowCounts?.(counts, turns)) return;
    }
    for (const [index, all] of sweepsIn(text).entries()) {
      const rows = isAllNew ? all : all.slice(backlog.rowsOf(firstTurn + index).count);
      if (rows.length === 0) continue;
      if (!isAllNew) {
        collection.store.addRows(position + index, rows);
        backlog.finish(firstTurn + index, 1);
      }
      collection.onRows?.({ rows, position: position + index, isLast: true, isNew: true });
    }
  }

  private addAnswers(turn: number, owner: OpenSweep, answers: readonly Answer[]): void {
    const { entry, engine, options, position, sweep, arrivals } = owner;
    const stored = options.count || options.decide ? undefined : arrivals.spans;
    const rows = answers.map((answer) => Object.assign(rowOf(entry, engine, answer, arrivals), { stored }));
    const isLast = sweep.open.length === 0;
    if (isLast) {
      this.open.delete(turn);
      this.backlog.finish(turn, 1);
    } else {
      const findings = carriedOver(arrivals.findings, options);
      const workers = options.decide ? [...arrivals.workers] : [];
      owner.arrivals = { findings, workers, spans: [...arrivals.spans], lines: arrivals.lines };
    }
    if (rows.length === 0) return;
    this.collection.store.addRows(position, rows);
    this.collection.onRows?.({ rows, position, isLast, isNew: true });
  }
}

function noArrivals(): Arrivals {
  return { findings: NO_FINDINGS, workers: [], spans: [], lines: 0 };
}

/** The rows of a job are on one engine, and no two of its entries have the same id. */
function sweepsIn(text: Buffer): StoredRow[][] {
  const sweeps: StoredRow[][] = [];
  for (const line of text.toString().split("\n").slice(0, -1)) {
    const row: StoredRow = JSON.parse(line);
    const last = sweeps.at(-1);
    if (last?.[0].id === row.id) last.push(row);
    else sweeps.push([row]);
  }
  return sweeps;
}
