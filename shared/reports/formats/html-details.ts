import { conclusion, isAnswered, printable } from "../../cases/index.js";
import type { RunFolder, StoredRow } from "../../runs/index.js";
import { bindingsAsText } from "../../solver/index.js";
import { leastUnifiableAsText, type SweepSummary, saturationAsText } from "../sweep-summary.js";

const MAX_UNIFIERS = 20;
const MAX_UNIFIER_LENGTH = 1000;

/** The text that a click on a row of the HTML table opens. It lists about `budget` characters of unifiers, or at least one. */
export function detailsOf(folder: RunFolder, rows: readonly StoredRow[], sweep: SweepSummary, budget: number): string {
  const row = rows.findLast(isAnswered) ?? rows[rows.length - 1];
  const { witness } = rows.find((other) => other.witness !== undefined) ?? {};
  const top = rows[rows.length - 1];
  const lines = [
    rows.length > 1 &&
      `least κ with a unifier: ${leastUnifiableAsText(sweep)}; saturated from: ${saturationAsText(sweep)}`,
    (top.count === null || top.refutation !== undefined || !isAnswered(top)) && conclusion(top),
    witness && `witness: ${bindingsAsText(witness.unifier).slice(0, MAX_UNIFIER_LENGTH)}`,
    row.meta !== undefined && `meta: ${JSON.stringify(row.meta).slice(0, MAX_UNIFIER_LENGTH)}`,
  ].filter((line) => typeof line === "string");
  const unifiers: string[] = [];
  let left = budget;
  for (const line of folder.unifiers(row)) {
    const unifier = bindingsAsText(JSON.parse(line).unifier);
    unifiers.push(unifier.length > MAX_UNIFIER_LENGTH ? `${unifier.slice(0, MAX_UNIFIER_LENGTH)}…` : unifier);
    left -= unifier.length;
    if (unifiers.length === MAX_UNIFIERS || left <= 0) break;
  }
  const heading =
    row.stored === undefined
      ? "its unifiers were not listed"
      : `${unifiers.length} of ${row.count ?? "?"} unifiers at κ = ${row.kappa}`;
  return [...lines, heading, ...unifiers].map(printable).join("\n");
}
