/** Writes the report or the changes of a run folder to standard output. A large one would keep `serve` from its locks. */

import { pipeline } from "node:stream/promises";
import { printable } from "../../shared/cases/index.js";
import { comparisonLines, renderReport, reportedRuns } from "../../shared/reports/index.js";
import { RunFolder } from "../../shared/runs/index.js";

const [kind, path] = process.argv.slice(2);
const [run] = reportedRuns([new RunFolder(path)]);
const { comparison, warnings } = run.judgement;
const changes = comparison === null ? ["it had no baseline"] : comparisonLines(comparison, Infinity);
const pieces =
  kind === "report"
    ? await renderReport("html", [run])
    : [...warnings, ...changes].map((line) => `${printable(line)}\n`);
await pipeline(pieces, process.stdout);
