/** A problem to a row, and what is known of it along κ. */

import { grouped } from "../../cases/index.js";
import type { StoredRow } from "../../runs/index.js";
import { append } from "../../solver/index.js";
import { wholeAxis } from "./axes.js";
import type { Figure, Point, Series, Style } from "./figure.js";
import { shortName } from "./figure.js";
import type { LabelledRows } from "./growth.js";

const MAX_ROWS = 60;
const ROW_HEIGHT = 18;

const bar = (colour: string, width: number, dashes: number[] = []): Style => ({ colour, width, dashes, mark: null });

/** They differ in thickness and dashes too. */
const KINDS = {
  no: bar("#777777", 2),
  yes: bar("#56b4e9", 6),
  counted: bar("#0072b2", 12),
  unknown: bar("#d55e00", 6, [2, 2]),
};

const SETTLED: Style = { colour: "#000000", width: 0, dashes: [], mark: "diamond" };

export function sweepFigure(runs: readonly LabelledRows[]): Figure | null {
  const all = runs.flatMap(({ label, rows }) => {
    const hasEngines = rows.some(({ engine }) => engine !== rows[0].engine);
    const sweeps = new Map<string, StoredRow[]>();
    for (const row of rows) {
      const name = [row.id, hasEngines && row.engine, runs.length > 1 && label].filter(Boolean).join(", ");
      append(sweeps, name, row);
    }
    return [...sweeps].filter(([, own]) => own.length > 1);
  });
  if (all.length === 0) return null;
  const shown = all.slice(0, MAX_ROWS);
  const paths = { no: [], yes: [], counted: [], unknown: [] } as Record<keyof typeof KINDS, Point[][]>;
  const settled: Point[] = [];
  const x = wholeAxis(
    "κ",
    shown.flatMap(([, rows]) => rows.map(({ kappa }) => kappa)),
  );
  // A stretch ends just beyond its last κ, so that one κ shows. The gap to the next stretch was not run.
  const [low, high] = x.domain;
  const beside = (kappa: number, side: number): number =>
    x.isLog
      ? kappa * (high / low) ** (side / 200)
      : Math.min(high, Math.max(low, kappa + side * Math.max(0.5, (high - low) / 300)));
  for (const [index, [, rows]] of shown.entries()) {
    const y = shown.length - index;
    for (let from = 0, to = 0; from < rows.length; from = to) {
      while (to < rows.length && kindOfCase(rows[to]) === kindOfCase(rows[from])) to++;
      paths[kindOfCase(rows[from])].push([
        { x: beside(rows[from].kappa, -1), y },
        { x: beside(rows[to - 1].kappa, 1), y },
      ]);
    }
    const first = rows.find(({ saturated }) => saturated);
    if (first !== undefined) settled.push({ x: first.kappa, y });
  }
  const series: Series[] = [
    ...Object.entries(paths).map(([name, own]) => ({ name, style: KINDS[name as keyof typeof KINDS], paths: own })),
    { name: "settled for every κ from here", style: SETTLED, paths: settled.length > 0 ? [settled] : [] },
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
