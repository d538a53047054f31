/** The entry point of the process that carries out one tick. So no run keeps `serve` from renewing its locks. */

import { pino } from "pino";
import { printable } from "../../shared/cases/index.js";
import { InputError } from "../../shared/files/index.js";
import { tuneCompiler } from "../../shared/host/index.js";
import type { Tick } from "../../shared/protocol/index.js";
import { closingLines } from "../../shared/reports/index.js";
import { carryOut, FolderBusy, type NewRun, type ResumedRun } from "../producer/index.js";

/** An `unfinished` tick is worth another try. A `busy` one is being written by another process. */
export interface TickResult extends Partial<Pick<Tick, "isSound" | "totals">> {
  readonly verdict: Tick["verdict"] | "busy";
  readonly summary: string;
}

/** Any number of warnings come before the result. */
export type TickMessage = TickResult | { readonly note: string };

const TICK_VERDICTS = { good: "good", failed: "regression", incomplete: "incomplete" } as const;

const stopping = new AbortController();
// If `serve` dies, its successor resumes the folder.
for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => stopping.abort());

process.once("message", async (run: NewRun | ResumedRun) => {
  const result = await resultOf(run);
  process.send?.(result, () => process.exit(0));
});

async function resultOf(run: NewRun | ResumedRun): Promise<TickResult> {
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
    // An answer that the baseline had and this run lacks is a regression. So one case that never ends holds nothing up.
    const isSound = finished.verdict !== "failed" && unanswered < cases && !finished.comparison?.isDisjoint;
    return {
      verdict: TICK_VERDICTS[finished.verdict],
      summary,
      isSound,
      totals: { cases, answered: cases - unanswered, cpuMs },
    };
  } catch (error) {
    const verdict = error instanceof FolderBusy ? "busy" : error instanceof InputError ? "error" : "unfinished";
    return { verdict, summary: `error: ${(error as Error).message}\n` };
  }
}
