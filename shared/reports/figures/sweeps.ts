/** One horizontal bar for each sweep, which shows what is known at each κ. */

import { groupAdjacent, groupBy, grouped, hasSeveralEngines } from "../../cases/index.js";
import type { StoredRow } from "../../runs/index.js";
import { wholeAxis } from "./axes.js";
import { type Figure, type Point, type RunRows, type Series, type Style, shortName } from "./figure.js";

const MAX_ROWS = 60;
const ROW_HEIGHT = 18;

const bar = (colour: string, width: number, dashes: number[] = []): Style => ({ colour, width, dashes, mark: null });

/** The styles differ in thickness and dashes too, for printing in black and white. */
const KINDS = {
  no: { name: "no unifier", style: bar("#777777", 2) },
  yes: { name: "unifiable", style: bar("#56b4e9", 6) },
  counted: { name: "unifiable, counted", style: bar("#0072b2", 12) },
  unknown: { name: "unknown", style: bar("#d55e00", 6, [2, 2]) },
};

const SATURATED: Style = { colour: "#000000", width: 0, dashes: [], mark: "diamond" };

export function sweepFigure(runs: readonly RunRows[]): Figure | null {
  const all = runs.flatMap(({ label, rows }) => {
    const hasEngines = hasSeveralEngines(rows);
    const sweeps = groupBy(rows, (row) =>
      [row.id, hasEngines && row.engine, runs.length > 1 && label].filter(Boolean).join(", "),
    );
    return [...sweeps].filter(([, own]) => own.length > 1);
  });
  if (all.length === 0) return null;
  const shown = all.slice(0, MAX_ROWS);
  const paths = { no: [], yes: [], counted: [], unknown: [] } as Record<keyof typeof KINDS, Point[][]>;
  const saturations: Point[] = [];
  const kappas = shown.flatMap(([, rows]) => rows.map(({ kappa }) => kappa));
  const x = wholeAxis("κ", kappas);
  // A segment reaches a little past its first and last κ, so that a single κ is visible. The κ in a gap were not run.
  const [low, high] = x.domain;
  const beside = (kappa: number, side: number): number =>
    x.isLog
      ? kappa * (high / low) ** (side / 200)
      : Math.min(high, Math.max(low, kappa + side * Math.max(0.5, (high - low) / 300)));
  for (const [index, [, rows]] of shown.entries()) {
    const y = shown.length - index;
    for (const segment of groupAdjacent(rows, kindOfCase)) {
      paths[kindOfCase(segment[0])].push([
        { x: beside(segment[0].kappa, -1), y },
        { x: beside(segment[segment.length - 1].kappa, 1), y },
      ]);
    }
    const first = rows.find((row) => row.saturated);
    if (first !== undefined) saturations.push({ x: first.kappa, y });
  }
  const series: Series[] = [
    ...Object.entries(paths).map(([kind, own]) => ({ ...KINDS[kind as keyof typeof KINDS], paths: own })),
    {
      name: "saturated: the same for every larger κ",
      style: SATURATED,
      paths: saturations.length > 0 ? [saturations] : [],
    },
  ];
  const ticks = shown.map(([name], index) => ({ at: shown.length - index, text: shortName(name, 26) }));
  return {
    plot: "sweep",
    title: "Answers along κ",
    note: all.length > shown.length ? `The first ${MAX_ROWS} of ${grouped(all.length)} sweeps.` : "",
    x,
    y: { label: "", isLog: false, domain: [0.3, shown.length + 0.7], ticks },
    series: series.filter((own) => own.paths.length > 0),
    height: ROW_HEIGHT * (shown.length + 1),
  };
}

function kindOfCase({ unifiable, count }: StoredRow): keyof typeof KINDS {
  return unifiable === null ? "unknown" : !unifiable ? "no" : count === null ? "yes" : "counted";
}
