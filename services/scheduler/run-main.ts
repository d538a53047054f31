/** The entry point of the producer of one scheduled run. Inside `serve`, a busy run would let locks expire. */

import { pino } from "pino";
import { printable } from "../../shared/cases/index.js";
import { InputError } from "../../shared/files/index.js";
import { tuneCompiler } from "../../shared/host/index.js";
import { closingLines } from "../../shared/reports/index.js";
import { carryOut, FolderBusy, type NewRun, type ResumedRun } from "../producer/index.js";
import type { ScheduledRun } from "./history.js";

/** An `unfinished` run is worth another try. `busy` means that another process is writing the folder. */
export interface RunResult extends Omit<ScheduledRun, "folder" | "verdict"> {
  readonly verdict: ScheduledRun["verdict"] | "busy";
}

/** Any number of warnings come before the result. */
export type RunMessage = RunResult | { readonly note: string };

const VERDICTS = { good: "good", failed: "regression", incomplete: "incomplete" } as const;

const stopping = new AbortController();
// If `serve` dies, its successor resumes the folder.
for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => stopping.abort());

process.once("message", async (run: NewRun | ResumedRun) => {
  const result = await resultOf(run);
  process.send?.(result, () => process.exit(0));
});

async function resultOf(run: NewRun | ResumedRun): Promise<RunResult> {
  const notes: string[] = [];
  const onWarning = (message: string): void => void notes.push(printable(`warning: ${message}`));
  const write = (record: string): void => {
    notes.push(record.trimEnd());
    process.send?.({ note: JSON.parse(record).msg }, () => {});
  };
  const log = pino({ name: "producer", level: "warn" }, { write });
  try {
    tuneCompiler();
    const finished = await carryOut(run, { signal: stopping.signal, log, onWarning });
    if (finished === null) return { verdict: "unfinished", summary: "it was interrupted" };
    for (const warning of finished.warnings) onWarning(warning);
    const summary = [...closingLines(finished, performance.now(), Infinity), ...notes, ""].join("\n");
    const { cases, unanswered, cpuMs } = finished.summary;
    // A run with some unanswered cases may be a baseline, or else one case that always times out would fix the baseline
    // for ever. That hides nothing: losing an answer that the baseline had is a regression, and fails the run.
    const isSound = finished.verdict !== "failed" && unanswered < cases && !finished.comparison?.isDisjoint;
    const totals = { cases, answered: cases - unanswered, cpuMs };
    return { verdict: VERDICTS[finished.verdict], summary, isSound, totals };
  } catch (error) {
    const verdict = error instanceof FolderBusy ? "busy" : error instanceof InputError ? "error" : "unfinished";
    return { verdict, summary: `error: ${(error as Error).message}\n` };
  }
}
