import { comparisonLines } from "../../shared/reports/index.js";
import { compareRuns, RunFolder } from "../../shared/runs/index.js";
import { EXIT_FOR, type ExitStatus } from "../exit.js";
import { printIfRead, warn } from "../terminal/streams.js";

export interface CompareOptions {
  readonly threshold?: number;
  readonly format?: "text" | "jsonl";
}

export function compare(oldPath: string, newPath: string, { threshold, format }: CompareOptions): ExitStatus {
  const comparison = compareRuns(new RunFolder(oldPath), new RunFolder(newPath), threshold);
  const { changes, warnings, verdict } = comparison;
  for (const warning of warnings) warn(`warning: ${warning}`);
  const lines = format === "jsonl" ? changes.map((change) => JSON.stringify(change)) : comparisonLines(comparison);
  for (const line of lines) printIfRead(line);
  return EXIT_FOR[verdict];
}
