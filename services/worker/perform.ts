/** The work of a solver process on one job. It imports only types from the protocol, to start quickly. */

import { gunzipSync, gzipSync } from "node:zlib";
import {
  endStage,
  entryOfLine,
  goalOf,
  type Row,
  resultOf,
  rowOf,
  Sweep,
  type SweepTask,
  stageOf,
  taskFor,
} from "../../shared/cases/index.js";
import { askZ3, mostSolverBytes, Watch } from "../../shared/host/index.js";
import type { Assignment, EntriesJob, Output, Settings, SliceResult } from "../../shared/protocol/index.js";
import {
  asLines,
  BasisCache,
  type Candidates,
  NO_FINDINGS,
  solve,
  type UnifierOutput,
  type Work,
} from "../../shared/solver/index.js";
import { FASTEST, JobOutput } from "./job-output.js";
import { timeTask } from "./timing.js";

/** A job's first tasks have their rows in the output, and the next have a slice each. Any others were not begun. */
export interface JobResult {
  readonly slices: readonly SliceResult[];
  readonly output: Output;
}

/** While other slots lack work, a slice is this part of `--slice`. So a long case reaches them soon, and ends evenly. */
const SHORT_SLICE = 1 / 8;

/** A slice also ends once its job has printed this much, which bounds one message and one commit. */
const MAX_OUTPUT_BYTES = 32 * 2 ** 20;

/** Nor does it begin another entry once it has this many rows. */
const MAX_ROWS = 10_000;

/** To fit a delivery into less room: about how well unifiers compress, and how long a row is. */
const COMPRESSION = 8;
const ROW_BYTES = 300;
const LEAST_ROOM_BYTES = 2 ** 16;

const NOTHING: SliceResult = { findings: NO_FINDINGS, lines: 0, shares: [], candidates: null };

/** The stop that was committed first is the one reported. This one keeps skipped work from passing for an answer. */
const SKIPPED: SliceResult = {
  ...NOTHING,
  findings: { ...NO_FINDINGS, stop: { status: "error", reason: "a part was skipped" } },
};

/** What a solver process keeps from one job to the next. */
export interface Workbench {
  /** The name of its worker. */
  readonly worker: string;
  readonly bases: BasisCache;
  /** Called many times a second. */
  onInspection(): void;
}

export function perform(assignment: Assignment, workbench: Workbench): JobResult {
  return new JobSolver(assignment, workbench).solve();
}

class JobSolver {
  private readonly output = new JobOutput();
  private readonly asLines: UnifierOutput;
  private readonly startedAt = performance.now();
  private readonly sliceMs: number;
  private readonly roomBytes: number;
  private readonly settings: Settings;
  private readonly assignment: Assignment;
  private readonly workbench: Workbench;

  constructor(assignment: Assignment, workbench: Workbench) {
    this.assignment = assignment;
    this.workbench = workbench;
    this.settings = assignment.job.settings;
    this.sliceMs = this.settings.slice * (assignment.isScarce ? SHORT_SLICE : 1);
    this.roomBytes = Math.max(LEAST_ROOM_BYTES, assignment.roomBytes ?? Infinity);
    this.asLines = asLines(this.settings.format, this.output.lines);
  }

  solve(): JobResult {
    const { job, progress } = this.assignment;
    const slices: SliceResult[] = [];
    if (job.kind === "entries") slices.push(...this.solveEntries(job));
    else if (job.kind === "batch") {
      for (const task of job.tasks) {
        slices.push(this.sliceOf(task, null));
        if (this.isOver(performance.now() - this.startedAt)) break;
      }
    } else {
      const work = workOnSplitTask(this.assignment);
      slices.push(work !== null ? this.sliceOf(job.task, work) : progress.stopped ? SKIPPED : NOTHING);
    }
    return { slices, output: this.output.finish(job.kind === "entries" ? job.firstTurn : 0) };
  }

  /** It ends at the first entry that needs another job, and returns the slice of that. */
  private solveEntries({ lines, engine, firstNumber }: EntriesJob): SliceResult[] {
    const { settings } = this;
    const workers = [this.workbench.worker];
    let rowCount = 0;
    for (let index = 0; index < lines.length; index++) {
      const entry = entryOfLine(lines[index], firstNumber + index);
      const task = taskFor(entry, entry.kappas, engine);
      const slice = this.sliceOf(task, null);
      if (slice.shares.length > 0) return [slice];
      const { findings } = slice;
      const { end, rest } = endStage(task, settings, resultOf(findings, slice.lines));
      if (rest !== null) return [slice];
      const rows: Row[] = [];
      for (const answer of new Sweep(entry.kappas, engine, settings).accept(findings, end))
        rows.push(rowOf(entry, engine, answer, { findings, workers }));
      this.output.addSweep(rows, settings.count || settings.decide ? null : slice.lines);
      rowCount += rows.length;
      if (rowCount >= Math.min(MAX_ROWS, this.roomBytes / ROW_BYTES) || this.isOver(performance.now() - this.startedAt))
        break;
    }
    return [];
  }

  /** `piece` is null to begin a stage. */
  private sliceOf(open: SweepTask, piece: Work | null): SliceResult {
    const { settings, workbench } = this;
    const { progress } = this.assignment;
    const { repeat } = settings;
    const { task, cpuMs, trialSteps, question } = stageOf(open, settings);
    const allowance = { cpuMs: cpuMs - progress.cpuMs, memoryBytes: Math.min(settings.memory, mostSolverBytes()) };
    const clock = new Watch(allowance, this.wantsPause);
    const before = this.output.lines.lineCount;
    const goal = goalOf(open, settings, this.asLines, progress.listed);
    const host = { clock, bases: repeat === 0 ? workbench.bases : new BasisCache(), arithmetic: askZ3, question };
    const work = piece ?? { kind: "whole", ways: settings.split, trialSteps };
    const { shares, candidates, findings: untimed } = solve(task, goal, host, work);
    const { onInspection } = workbench;
    const findings = repeat === 0 ? untimed : timeTask(task, untimed, { repeat, goal, allowance, onInspection });
    const packed = candidates === null ? null : gzipSync(JSON.stringify(candidates), FASTEST);
    return { findings, shares, lines: this.output.lines.lineCount - before, candidates: packed };
  }

  private readonly wantsPause = (wallMs: number): boolean => {
    this.workbench.onInspection();
    return this.settings.repeat === 0 && this.isOver(wallMs);
  };

  private isOver(wallMs: number): boolean {
    return (
      wallMs >= this.sliceMs || this.output.lines.byteCount >= Math.min(MAX_OUTPUT_BYTES, COMPRESSION * this.roomBytes)
    );
  }
}

/** Null if there is nothing to do: the task has stopped, or its shares listed the whole answer. */
function workOnSplitTask({ job, progress, candidates }: Assignment): Work | null {
  if (job.kind === "branch") return progress.stopped ? null : { kind: "share", share: job.share };
  // Shares that run side by side can each stay within the limit, and pass it together.
  if (!job.settings.count && progress.listed + (progress.stopped ? 1 : 0) > job.settings.limit)
    return { kind: "recount" };
  return progress.stopped || candidates.length === 0 ? null : { kind: "merge", candidates: unpack(candidates) };
}

function* unpack(parts: readonly Uint8Array[]): Generator<Candidates> {
  for (const part of parts) yield JSON.parse(gunzipSync(part).toString());
}
