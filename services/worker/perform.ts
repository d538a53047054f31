/** The work of a solver process on one job. It imports only types from the protocol, to start quickly. */
import { gunzipSync, gzipSync } from "node:zlib";
import { goalOf, stageOf } from "../../shared/cases/index.js";
import { askZ3, Watch } from "../../shared/host/index.js";
import type { Assignment, NumberedTask, Output, SliceResult } from "../../shared/protocol/index.js";
import {
  asLines,
  BasisCache,
  type Candidates,
  LineBuffer,
  NO_FINDINGS,
  solve,
  type Work,
} from "../../shared/solver/index.js";
import { timeTask } from "./timing.js";

/** The results of a job's first tasks, in order. Any others were not begun. */
export interface JobResult {
  readonly slices: readonly SliceResult[];
  readonly output: Output;
}

/** A slice also ends once its job has printed this much, which bounds one message and one commit. */
const MAX_OUTPUT_BYTES = 32 * 2 ** 20;

/** Reading one case back means unpacking the chunks that it touches. */
const CHUNK_BYTES = 2 ** 20;

const FASTEST = { level: 1 };

const NOTHING: SliceResult = { findings: NO_FINDINGS, lines: 0, shares: [], candidates: null };

/** The stop that was committed first is the one reported. This one keeps skipped work from passing for an answer. */
const SKIPPED: SliceResult = {
  ...NOTHING,
  findings: { ...NO_FINDINGS, stop: { status: "error", reason: "a part was skipped" } },
};

/** `onInspection` is called many times a second. */
export function perform(assignment: Assignment, bases: BasisCache, onInspection: () => void): JobResult {
  const { job, progress } = assignment;
  const { settings } = job;
  const members: Buffer[] = [];
  const chunks: Output["chunks"] = [];
  let packedLines = 0;
  const lines: LineBuffer = new LineBuffer((chunk) => {
    const member = gzipSync(chunk, FASTEST);
    members.push(member);
    chunks.push({ bytes: member.length, lines: lines.lineCount - packedLines });
    packedLines = lines.lineCount;
  }, CHUNK_BYTES);
  const isOver = (wallMs: number): boolean => wallMs >= settings.slice || lines.byteCount >= MAX_OUTPUT_BYTES;

  const output = asLines(settings.format, lines);

  /** `piece` is null to begin a stage. */
  const sliceOf = (open: NumberedTask, piece: Work | null): SliceResult => {
    const { task, cpuMs, trialSteps, question } = stageOf(open, settings);
    const allowance = { cpuMs: cpuMs - progress.cpuMs, memoryBytes: settings.memory };
    const clock = new Watch(allowance, (wallMs) => {
      onInspection();
      return settings.repeat === 0 && isOver(wallMs);
    });
    const before = lines.lineCount;
    const { repeat } = settings;
    const goal = goalOf(open, settings, output, progress.listed);
    const host = { clock, bases: repeat === 0 ? bases : new BasisCache(), arithmetic: askZ3, question };
    const work = piece ?? { kind: "whole", ways: settings.split, trialSteps };
    const { shares, candidates, findings: untimed } = solve(task, goal, host, work);
    const findings = repeat === 0 ? untimed : timeTask(task, untimed, { repeat, goal, allowance, onInspection });
    const packed = candidates === null ? null : gzipSync(JSON.stringify(candidates), FASTEST);
    return { findings, shares, lines: lines.lineCount - before, candidates: packed };
  };

  const slices: SliceResult[] = [];
  if (job.kind === "batch") {
    const start = performance.now();
    for (const task of job.tasks) {
      slices.push(sliceOf(task, null));
      if (isOver(performance.now() - start)) break;
    }
  } else {
    const work = workOnSplitTask(assignment);
    slices.push(work !== null ? sliceOf(job.task, work) : progress.stopped ? SKIPPED : NOTHING);
  }
  lines.flush();
  return { slices, output: { chunks, output: Buffer.concat(members) } };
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
