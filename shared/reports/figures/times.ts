/** The times of whole runs: a cactus plot, and a scatter plot against another run. */

import { groupBy, grouped, isAnswered } from "../../cases/index.js";
import { caseKey, type StoredRow } from "../../runs/index.js";
import { linesOf } from "../side-by-side.js";
import { linearAxis, plottedMs, timeAxis } from "./axes.js";
import type { Figure, Point, RunRows, Series } from "./figure.js";
import { limitSeries, MAX_POINTS, shortName, styleAt, thinned } from "./figure.js";

/** The label of a baseline in the scatter plot. */
const BASELINE = "baseline";

export function cactusFigure(runs: readonly RunRows[]): Figure | null {
  const curves = runs.flatMap(({ label, rows }) => {
    const engines = groupBy(rows, ({ engine }) => engine);
    return Array.from(engines, ([engine, own]) => {
      const name = [runs.length > 1 && label, (runs.length === 1 || engines.size > 1) && engine]
        .filter(Boolean)
        .join(", ");
      const times = timesOfAnswers(own).sort((a, b) => a - b);
      return {
        name: `${shortName(name, 30)} (${grouped(times.length)} of ${grouped(own.length)})`,
        times,
        size: own.length,
      };
    });
  });
  if (curves.every(({ times }) => times.length < 2)) return null;
  const series = curves.map(({ name, times }, index) => {
    const points = times.map((y, rank) => ({ x: rank + 1, y }));
    return { name, style: styleAt(index), paths: [thinned(points, Math.ceil(MAX_POINTS / curves.length))] };
  });
  const points = series.flatMap(({ paths }) => paths[0]);
  const isDerived = runs.some(({ rows }) => rows.some(({ cpuMs }) => cpuMs === null));
  return {
    plot: "cactus",
    title: "Cactus plot",
    note: `A point (n, t) means that n cases were answered in at most time t each.${isDerived ? " If several κ were solved together, each is shown with their total time." : ""}`,
    x: linearAxis("cases answered", 1, Math.max(...curves.map(({ size }) => size))),
    y: timeAxis("CPU time (ms)", points),
    series,
  };
}

/** The rows are of one engine. A derived row gets the time of its stage, or failing that the longest of its sweep. */
function timesOfAnswers(rows: readonly StoredRow[]): number[] {
  const [ofStage, ofSweep] = [new Map<string, number>(), new Map<string, number>()];
  for (const row of rows) {
    if (row.cpuMs !== null) ofStage.set(caseKey(row), row.cpuMs);
    ofSweep.set(row.id, Math.max(ofSweep.get(row.id) ?? 0, row.cpuMs ?? 0));
  }
  const timeOfRow = (row: StoredRow): number =>
    ofStage.get(caseKey({ ...row, kappa: row.derivedFrom ?? row.kappa })) ?? ofSweep.get(row.id) ?? 0;
  return rows.filter(isAnswered).map((row) => plottedMs(timeOfRow(row)));
}

/** Plots each later run against the first, or a single run against its baseline. */
export function scatterFigure(runs: readonly RunRows[]): Figure | null {
  const [first] = runs;
  const baseline = first.baseline ? [{ label: BASELINE, folder: first.baseline }] : [];
  const [along, ...others] = runs.length > 1 ? runs : [...baseline, first];
  if (others.length === 0) return null;
  const lines = linesOf([along, ...others]);
  const groups = others.map(({ label }, index) => {
    const pairs = lines.flatMap(([older, ...own]) => (older && own[index] ? [[older, own[index]]] : []));
    const measured = pairs.filter((pair) => pair.every(({ cpuMs }) => cpuMs !== null));
    const pointsWhere = (isAnswer: boolean): Point[] => {
      const own = measured.filter((pair) => pair.every(isAnswered) === isAnswer);
      const points = own.map(([a, b]) => ({ x: plottedMs(a.cpuMs), y: plottedMs(b.cpuMs) }));
      // In order of ratio, so that thinning keeps the largest speed-up and the largest slow-down.
      points.sort((a, b) => a.y / a.x - b.y / b.x);
      return thinned(points, Math.ceil(MAX_POINTS / others.length));
    };
    return {
      label,
      style: { ...styleAt(index), width: 0 },
      answered: pointsWhere(true),
      points: pointsWhere(false),
      size: measured.length,
    };
  });
  const all = groups.flatMap(({ answered, points }) => [...answered, ...points]);
  if (all.length === 0) return null;
  const axis = timeAxis("", [...all, ...all.map(({ x }) => ({ x, y: x }))]);
  const diagonal: Series = {
    name: null,
    style: { colour: "#888888", width: 1, dashes: [4, 3], mark: null },
    paths: [axis.domain.map((at) => ({ x: at, y: at }))],
  };
  const size = groups.reduce((sum, group) => sum + group.size, 0);
  return {
    plot: "scatter",
    title: `Against ${along.label === BASELINE ? "the baseline" : shortName(along.label)}`,
    note: `Cases above the line are slower.${all.length < size ? ` ${grouped(all.length)} of ${grouped(size)} cases are shown, including both extremes.` : ""}`,
    x: { ...axis, label: `${shortName(along.label)} (ms)` },
    y: { ...axis, label: others.length > 1 ? "CPU time (ms)" : `${shortName(others[0].label)} (ms)` },
    series: [
      diagonal,
      ...groups.map(({ label, style, answered }) => ({ name: shortName(label), style, paths: [answered] })),
      ...limitSeries(groups),
    ],
  };
}
