/** From suites to a verdict. */
export { carryOut } from "./carry-out.js";
export { FolderBusy } from "./folder/lock.js";
export { FolderChanged } from "./folder/writer.js";
export { solveAcross, type UnifierStream } from "./one-problem.js";
export type { NewRun } from "./plan/new-run.js";
export type { RunPlan } from "./plan/plan.js";
export type { ResumedRun } from "./plan/resumed-run.js";
export type { RunMonitor } from "./run-monitor.js";
