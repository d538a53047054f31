/** The entry point of the process that carries out one tick. So no run keeps `serve` from renewing its locks. */

import { pino } from "pino";
import { printable } from "../../shared/cases/index.js";
import { InputError } from "../../shared/files/index.js";
import { tuneCompiler } from "../../shared/host/index.js";
import type { Tick } from "../../shared/protocol/index.js";
import { closingLines } from "../../shared/reports/index.js";
import { carryOut, FolderBusy, type NewRun, type ResumedRun } from "../producer/index.js";

/** An `unfinished` tick is worth another try. */
export type TickResult = Omit<Tick, "folder">;

const stopping = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stopping.abort());

process.once("message", async (run: NewRun | ResumedRun) => {
  const result = await resultOf(run);
  // If `serve` has died meanwhile, its successor finds the folder finished.
  process.send?.(result, () => process.exit(0));
});

async function resultOf(run: NewRun | ResumedRun): Promise<TickResult> {
  const notes: string[] = [];
  const onWarning = (message: string): void => void notes.push(printable(`warning: ${message}`));
  const log = pino({ name: "producer", level: "warn" }, { write: (record) => void notes.push(record.trimEnd()) });
  try {
    tuneCompiler();
    const finished = await carryOut(run, { signal: stopping.signal, log, onWarning });
    if (finished === null) return { verdict: "unfinished", summary: "it was interrupted" };
    for (const warning of finished.warnings) onWarning(warning);
    const summary = [...closingLines(finished, performance.now(), Infinity), ...notes, ""].join("\n");
    return { verdict: finished.verdict === "failed" ? "regression" : "good", summary };
  } catch (error) {
    const isHopeless = error instanceof InputError && !(error instanceof FolderBusy);
    return { verdict: isHopeless ? "error" : "unfinished", summary: `error: ${(error as Error).message}\n` };
  }
}
