/** The entry point of a solver process. An exception ends it, and its parent sorts out the cause. */

import { tuneCompiler } from "../../shared/host/index.js";
import type { Assignment } from "../../shared/protocol/index.js";

import { Solver } from "./perform.js";

/** Asking for the parent is a system call. */
const INSPECTIONS_PER_LOOK = 64;

let inspections = 0;
const parent = Number(process.argv[2]);
const solver = new Solver(process.argv[3], exitIfOrphaned);

/** A busy process sees no `disconnect` event, so it must look for itself. */
function exitIfOrphaned(): void {
  if (++inspections % INSPECTIONS_PER_LOOK !== 0) return;
  if (process.ppid !== parent) process.exit(0);
}

tuneCompiler();

process.on("message", (assignment: Assignment) => {
  process.send?.(solver.perform(assignment));
});
process.on("disconnect", () => process.exit(0));

// Ctrl-C reaches the whole process group, and the parent decides when its solvers end.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
