import { randomUUID } from "node:crypto";
import { afterSavedRows, goalOf, stageOf, taskFor } from "../../../shared/cases/index.js";
import { Watch } from "../../../shared/host/index.js";
import type { JobOptions } from "../../../shared/options/index.js";
import {
  type Delivery,
  type NumberedTask,
  OutcomeBuilder,
  type Settings,
  settingsOf,
  type Transport,
} from "../../../shared/protocol/index.js";
import { BasisCache, DISCARDED, isDecidedUpTo, type Slice, solve } from "../../../shared/solver/index.js";
import { MAX_BLOCK_ENTRIES } from "../../../shared/suites/index.js";
import type { Backlog } from "./backlog.js";
import type { Store } from "./store.js";

/** Until it is known what a case costs, and for tasks whose findings the producer has to add up. */
const MAX_BLIND_SIZE = 256;

/** A short suite should still reach every worker, so a job has at most this part of the turns before it. */
const SIZE_GROWTH = 1 / 16;

/** A job should take about this long. Its claim and its commit then cost a few percent. */
const TARGET_JOB_MS = 200;

/** A case that takes longer to split is split by a worker, so that the producer keeps collecting. */
const SPLIT_ALLOWANCE_MS = 250;

/** Packs turns into jobs, in their order, and splits them into branch jobs where that is asked for. */
export class Submitter {
  private submitted = 0;
  private submissionCount = 0;
  /** The solver time of a turn, lately. */
  private turnMs: number | undefined;
  /** Keeps the ids of its jobs apart from those of any other run or producer. */
  private readonly root = randomUUID();
  private readonly bases = new BasisCache();
  private readonly backlog: Backlog;
  private readonly transport: Transport;
  private readonly store: Pick<Store, "format" | "addRowText">;

  constructor(backlog: Backlog, transport: Transport, store: Pick<Store, "format" | "addRowText">) {
    this.backlog = backlog;
    this.transport = transport;
    this.store = store;
  }

  /** How many turns make a job of the right length. */
  get fullSize(): number {
    if (this.turnMs === undefined) return MAX_BLIND_SIZE;
    return Math.max(1, Math.min(MAX_BLOCK_ENTRIES, Math.floor(TARGET_JOB_MS / this.turnMs)));
  }

  measure({ rows }: Delivery): void {
    if (rows === undefined) return;
    const turnMs = rows.counts.cpuMs / rows.turns;
    this.turnMs = ((this.turnMs ?? turnMs) + turnMs) / 2;
  }

  /** Submits about one job's worth of turns. */
  async submitNext(): Promise<void> {
    const { backlog, transport, store } = this;
    const { timetable, nextTurn: firstTurn } = backlog;
    const { options } = timetable.outlineAt(firstTurn);
    const settings = settingsOf(options, store.format);
    // Towards the end the jobs shrink again, so that no worker is left with the last long one.
    const fairShare = (timetable.size - firstTurn) / Math.max(1, 2 * (transport.slots - 1));
    const size = Math.max(
      1,
      Math.floor(Math.min(this.fullSize, this.submitted * SIZE_GROWTH, Math.max(fairShare, this.fullSize / 16))),
    );
    const builder = new OutcomeBuilder(`${this.root}/${++this.submissionCount}`);
    const untouched = options.split === 1 && store.addRowText ? backlog.untouchedFrom(firstTurn, size) : 0;
    const stretch = untouched === 0 ? null : timetable.stretchAt(firstTurn, untouched);
    if (stretch === null) this.addTasks(builder, Math.min(size, MAX_BLIND_SIZE), settings);
    else {
      builder.addEntries({ ...stretch, settings, firstTurn, engine: options.engine[0] });
      backlog.advance(stretch.lines.length);
    }
    this.submitted += backlog.nextTurn - firstTurn;
    await transport.submit(builder.build(null), backlog.nextTurn);
  }

  private addTasks(builder: OutcomeBuilder, most: number, settings: Settings): void {
    const { backlog } = this;
    const { timetable } = backlog;
    const { options } = timetable.outlineAt(backlog.nextTurn);
    const batch: NumberedTask[] = [];
    const end = performance.now() + SPLIT_ALLOWANCE_MS;
    for (let taken = 0; taken < most && !backlog.isSubmitted; taken++) {
      const turn = backlog.nextTurn;
      const { entry, engine, options: own } = timetable.at(turn);
      if (own !== options) break;
      const { count, noneBelow } = backlog.rowsOf(turn);
      const open = afterSavedRows(taskFor(entry, entry.kappas.slice(count), engine), settings, noneBelow);
      const task = { id: String(turn), ...open };
      if (options.split === 1 || options.decide || !this.addSplit(builder, task, settings)) batch.push(task);
      backlog.advance(1);
      if (performance.now() > end) break;
    }
    if (batch.length > 0) builder.addBatch(batch, settings);
  }

  /** False if the task is too small to split. */
  private addSplit(builder: OutcomeBuilder, task: NumberedTask, settings: Settings): boolean {
    const { findings, shares } = this.split(task, settings);
    const { stop, decision } = findings;
    const isHard =
      stop !== null || (decision !== null && !isDecidedUpTo(decision, task.kappas[task.kappas.length - 1]));
    if (isHard) builder.addBatch([task], settings);
    else if (shares.length > 0)
      builder.addSlice(task, settings, { findings, shares, lines: 0, candidates: null }, false);
    return isHard || shares.length > 0;
  }

  private split(open: NumberedTask, options: JobOptions): Slice {
    const { task, cpuMs, trialSteps, question } = stageOf(open, options);
    const allowanceMs = Math.min(cpuMs, SPLIT_ALLOWANCE_MS);
    const clock = new Watch({ cpuMs: allowanceMs, memoryBytes: options.memory });
    const host = { clock, bases: this.bases, question: { ...question, cpuMs: allowanceMs } };
    return solve(task, goalOf(open, options, DISCARDED), host, { kind: "split", ways: options.split, trialSteps });
  }
}
