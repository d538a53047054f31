import { counted, grouped, printable } from "../cases/index.js";
import type { Change, Comparison } from "../runs/index.js";

const MAX_SHOWN_OF_A_KIND = 25;

const LABELS: Readonly<Record<Change["kind"], string>> = {
  answer: "answer changed",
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

export function changeAsText({ kind, detail }: Change): string {
  return `${LABELS[kind]}: ${detail.slice(0, 500)}`;
}

/** Lists the first few changes of each kind, regressions first, and ends with a line of totals. */
export function comparisonLines(
  { baseline, changes, casesCompared }: Comparison,
  mostOfEach: number = MAX_SHOWN_OF_A_KIND,
): string[] {
  const totals = new Map<string, number>();
  const lines: string[] = [];
  const regressions = changes.filter(({ regression }) => regression);
  const others = changes.filter(({ regression }) => !regression);
  for (const { kind, id, kappa, engine, detail, regression } of [...regressions, ...others]) {
    const label = LABELS[kind];
    const earlier = totals.get(label) ?? 0;
    totals.set(label, earlier + 1);
    if (earlier < mostOfEach)
      lines.push(`${regression ? "✗" : "·"} ${label}: ${id} at κ = ${kappa} (${engine}): ${detail.slice(0, 500)}`);
  }
  const kinds = [...totals].map(([label, cases]) => `${grouped(cases)} ${label}`).join(", ") || "nothing changed";
  const extent = casesCompared === undefined ? "" : `; only ${counted(casesCompared, "case")} could be compared`;
  lines.push(`${counted(regressions.length, "regression")} against ${baseline}: ${kinds}${extent}`);
  return lines.map(printable);
}
