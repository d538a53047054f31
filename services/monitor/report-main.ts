/** Prints the report or the changes of a run folder. Inside `serve`, a large report would let locks expire. */

import { pipeline } from "node:stream/promises";
import { printable } from "../../shared/cases/index.js";
import { comparisonLines, renderReport, reportedRuns } from "../../shared/reports/index.js";
import { RunFolder } from "../../shared/runs/index.js";

const [kind, path] = process.argv.slice(2);
const [run] = reportedRuns([new RunFolder(path)]);
const { comparison, warnings } = run.judgement;
const changes = comparison === null ? ["this run had no baseline"] : comparisonLines(comparison, Infinity);
const texts =
  kind === "report"
    ? await renderReport("html", [run])
    : [...warnings, ...changes].map((line) => `${printable(line)}\n`);
await pipeline(texts, process.stdout);
