import { counted, grouped, printable } from "../cases/index.js";
import { CHANGE_KINDS, type Change, type Comparison } from "../runs/index.js";

const MAX_SHOWN_OF_A_KIND = 25;

export function changeAsText({ kind, detail }: Change): string {
  return `${CHANGE_KINDS[kind].label}: ${detail.slice(0, 500)}`;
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
    const { label } = CHANGE_KINDS[kind];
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
