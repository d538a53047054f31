import { counted, grouped, printable } from "../../shared/cases/index.js";
import { type Change, compareRuns, RunFolder, unlikeMachines } from "../../shared/runs/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { printIfRead, warn } from "../terminal/streams.js";

export interface CompareOptions {
  readonly threshold?: number;
  readonly format?: "text" | "jsonl";
}

/** Of each kind, in text. */
const MAX_SHOWN = 25;

const LABELS: Readonly<Record<Change["kind"], string>> = {
  count: "count changed",
  unifiers: "unifiers changed",
  lost: "answer lost",
  failed: "newly failed",
  slower: "slower",
  gained: "answer gained",
  faster: "faster",
  added: "added",
  removed: "removed",
};

export function compare(oldPath: string, newPath: string, { threshold, format }: CompareOptions): ExitStatus {
  const folders = [new RunFolder(oldPath), new RunFolder(newPath)];
  const tallies = new Map<string, number>();
  let regressions = 0;
  for (const change of compareRuns(folders[0], folders[1], threshold)) {
    const { id, kappa, engine, detail, regression } = change;
    const label = LABELS[change.kind];
    const earlier = tallies.get(label) ?? 0;
    tallies.set(label, earlier + 1);
    if (regression) regressions++;
    if (format === "jsonl") printIfRead(JSON.stringify(change));
    else if (earlier < MAX_SHOWN)
      printIfRead(
        printable(`${regression ? "✗" : "·"} ${label}: ${id} at κ = ${kappa} (${engine}): ${detail.slice(0, 500)}`),
      );
  }
  const unfinished = folders.filter(({ manifest }) => !manifest.finished);
  const isDisjoint = tallies.get(LABELS.added) === folders[1].manifest.caseCount;
  for (const warning of [
    isDisjoint ? "the two runs have no case in common" : null,
    unlikeMachines(folders),
    ...unfinished.map(({ path }) => `${path} is not finished`),
  ]) {
    if (warning !== null) warn(printable(`warning: ${warning}`));
  }
  const changes = [...tallies].map(([label, cases]) => `${grouped(cases)} ${label}`).join(", ") || "nothing changed";
  if (format !== "jsonl")
    printIfRead(printable(`${counted(regressions, "regression")} against ${oldPath}: ${changes}`));
  return regressions > 0 ? EXIT.failed : unfinished.length > 0 ? EXIT.incomplete : EXIT.ok;
}
