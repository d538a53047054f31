/** Counts and times against κ or a parameter. */

import { grouped, hasSeveralEngines, isAnswered } from "../../cases/index.js";
import type { StoredRow } from "../../runs/index.js";
import { append } from "../../solver/index.js";
import { familyOf } from "../reported-run.js";
import { countAxis, log10, plottedMs, rangeOf, timeAxis, wholeAxis } from "./axes.js";
import type { Figure, Point, RunRows, Series } from "./figure.js";
import { limitSeries, MAX_POINTS, MAX_SERIES, shortName, styleAt, thinned } from "./figure.js";

/** Cases that differ only in the variable on the x axis, in ascending order of x. */
interface Curve {
  readonly name: string;
  readonly cases: readonly { readonly x: number; readonly row: StoredRow }[];
}

const KAPPA = "kappa";

/** The parameters that vary, and κ if it does. The variable with the most values comes first. */
export function variablesOf(runs: readonly RunRows[]): string[] {
  const names = new Set(runs.flatMap(({ rows }) => rows.flatMap(({ params = {} }) => Object.keys(params))));
  const lengthOf = (name: string): number =>
    curvesOf(runs, name).reduce((most, { cases }) => Math.max(most, cases.length), 0);
  const lengths = new Map([...names, KAPPA].map((name) => [name, lengthOf(name)]));
  return [...lengths]
    .filter(([, length]) => length > 1)
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
}

export function countFigure(runs: readonly RunRows[], variable: string): Figure | null {
  const isCounted = (row: StoredRow): boolean => row.count !== null && row.count !== "0";
  const log = (row: StoredRow): number => log10(row.count ?? "0");
  const { curves, note } = highest(countCurves(runs, variable), log);
  if (curves.length === 0) return null;
  const rows = curves.flatMap(({ cases }) => cases.map(({ row }) => row));
  const { axis, place, ceiling } = countAxis(rows.filter(isCounted).map(log));
  const isUnknown = (row: StoredRow): boolean => row.count === null && !isAnswered(row);
  const series = seriesOf(
    curves,
    (row) => (isCounted(row) ? { y: place(log(row)) } : null),
    (row) => (isUnknown(row) ? { y: ceiling } : null),
  );
  const notes = [
    rows.some(({ count }) => count === "0") && "Counts of 0 are not drawn.",
    rows.some(isUnknown) && "Unknown counts are marked at the top.",
    note,
  ];
  return {
    plot: "count",
    title: `Count against ${labelOf(variable)}`,
    note: notes.filter(Boolean).join(" "),
    x: xAxis(curves, variable),
    y: axis,
    series,
  };
}

export function timeFigure(runs: readonly RunRows[], variable: string): Figure | null {
  const timed = curvesOf(runs, variable).map(({ name, cases }) => ({
    name,
    cases: cases.filter(({ row }) => row.cpuMs !== null),
  }));
  const { curves, note } = highest(timed, (row) => row.cpuMs ?? 0);
  if (curves.length === 0) return null;
  const series = seriesOf(
    curves,
    (row) => (isAnswered(row) ? timeAt(row) : null),
    (row) => (isAnswered(row) ? null : timeAt(row)),
  );
  const points = series.flatMap(({ paths }) => paths.flat());
  const bars = points.some(({ error }) => error !== undefined)
    ? "Points are medians, and bars are median absolute deviations. "
    : "";
  return {
    plot: "time",
    title: `Time against ${labelOf(variable)}`,
    note: (bars + note).trim(),
    x: xAxis(curves, variable),
    y: timeAxis("CPU time (ms)", points),
    series,
  };
}

function timeAt({ cpuMs, spreadMs }: StoredRow): Omit<Point, "x"> {
  const y = plottedMs(cpuMs);
  return { y, error: spreadMs === undefined ? undefined : Math.min(spreadMs, 0.9 * y) };
}

/** Equal curves would hide each other, so if all runs and engines agree, only the first one's curves are drawn. */
function countCurves(runs: readonly RunRows[], variable: string): Curve[] {
  const shapeOf = ({ cases }: Curve): string =>
    `${familyOf(cases[0].row)} ${cases.map(({ x, row }) => [row.id, x, row.count])}`;
  const all = curvesOf(runs, variable);
  const { engine } = runs[0].rows[0] ?? {};
  const first = curvesOf([{ ...runs[0], rows: runs[0].rows.filter((row) => row.engine === engine) }], variable);
  const shapes = new Set(first.map(shapeOf));
  return all.every((curve) => shapes.has(shapeOf(curve))) ? first : all;
}

function curvesOf(runs: readonly RunRows[], variable: string): Curve[] {
  const curves = new Map<string, { x: number; row: StoredRow }[]>();
  for (const { label, rows } of runs) {
    const hasEngines = hasSeveralEngines(rows);
    const swept = new Set(
      rows.filter((row, index) => row.id === rows[index + 1]?.id && row.kappa !== rows[index + 1].kappa).map(familyOf),
    );
    for (const row of rows) {
      const { params = {} } = row;
      if (variable !== KAPPA && !Object.hasOwn(params, variable)) continue;
      const traits = [
        familyOf(row),
        ...Object.entries(params).flatMap(([name, value]) => (name === variable ? [] : `${name} = ${value}`)),
        variable !== KAPPA && swept.has(familyOf(row)) && `κ = ${row.kappa}`,
        hasEngines && row.engine,
        runs.length > 1 && label,
      ];
      const name = traits.filter(Boolean).join(", ");
      append(curves, name, { x: variable === KAPPA ? row.kappa : params[variable], row });
    }
  }
  return [...curves].map(([name, cases]) => ({ name, cases: cases.sort((a, b) => a.x - b.x) }));
}

/** The `MAX_SERIES` highest curves, in suite order. A curve needs two cases, and a height above -Infinity (log 0). */
function highest(all: readonly Curve[], height: (row: StoredRow) => number): { curves: Curve[]; note: string } {
  const tops = new Map(all.map((curve) => [curve, rangeOf(curve.cases.map(({ row }) => height(row)))[1]]));
  const shown = all.filter((curve) => curve.cases.length > 1 && tops.get(curve) !== -Infinity);
  const best = new Set(shown.toSorted((a, b) => Number(tops.get(b)) - Number(tops.get(a))).slice(0, MAX_SERIES));
  const note = shown.length > MAX_SERIES ? `The ${MAX_SERIES} highest of ${grouped(shown.length)} series.` : "";
  return { curves: shown.filter((curve) => best.has(curve)), note };
}

/** Where a case is drawn, or null if it is not drawn. */
type Placing = (row: StoredRow) => Omit<Point, "x"> | null;

function seriesOf(curves: readonly Curve[], onLine: Placing, atLimit: Placing): Series[] {
  const pointsOf = ({ cases }: Curve, place: Placing, most: number): Point[] =>
    thinned(
      cases.flatMap(({ x, row }) => [place(row) ?? []].flat().map((point) => ({ x, ...point }))),
      most,
    );
  return [
    ...curves.map((curve, index) => ({
      name: shortName(curve.name),
      style: styleAt(index),
      paths: [pointsOf(curve, onLine, MAX_POINTS / MAX_SERIES)],
    })),
    ...limitSeries(curves.map((curve, index) => ({ style: styleAt(index), points: pointsOf(curve, atLimit, 40) }))),
  ];
}

function xAxis(curves: readonly Curve[], variable: string): Figure["x"] {
  const values = curves.flatMap(({ cases }) => cases.map(({ x }) => x));
  return wholeAxis(labelOf(variable), values);
}

function labelOf(variable: string): string {
  return variable === KAPPA ? "κ" : variable;
}
