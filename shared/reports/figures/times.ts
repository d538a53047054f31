/** The times of whole runs: a cactus plot, and a scatter plot against another run. */

import { grouped, isAnswered } from "../../cases/index.js";
import { caseKey, type StoredRow } from "../../runs/index.js";
import { LEAST_MS, linearAxis, timeAxis } from "./axes.js";
import type { Figure, Point, Series } from "./figure.js";
import { limitSeries, MAX_POINTS, shortName, styleAt, thinned } from "./figure.js";
import type { LabelledRows } from "./growth.js";

export function cactusFigure(runs: readonly LabelledRows[]): Figure | null {
  const curves = runs.flatMap(({ label, rows }) => {
    const engines = [...new Set(rows.map(({ engine }) => engine))];
    return engines.map((engine) => {
      const own = rows.filter((row) => row.engine === engine);
      const name = [runs.length > 1 && label, (runs.length === 1 || engines.length > 1) && engine]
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
  const series = curves.map(({ name, times }, index) => ({
    name,
    style: styleAt(index),
    paths: [
      thinned(
        times.map((y, rank) => ({ x: rank + 1, y })),
        Math.ceil(MAX_POINTS / curves.length),
      ),
    ],
  }));
  const isDerived = runs.some(({ rows }) => rows.some(({ cpuMs }) => cpuMs === null));
  return {
    plot: "cactus",
    title: "Cactus plot",
    note: `How many cases are answered within a time for each.${isDerived ? " The cases of one solve of a sweep each have its whole time." : ""}`,
    x: linearAxis("cases answered", 1, Math.max(...curves.map(({ size }) => size))),
    y: timeAxis(
      "CPU time (ms)",
      series.flatMap(({ paths }) => paths[0]),
    ),
    series,
  };
}

/** The rows are on one engine. A stage that answered several κ has its time on at most one row. */
function timesOfAnswers(rows: readonly StoredRow[]): number[] {
  const [ofSolve, ofSweep] = [new Map<string, number>(), new Map<string, number>()];
  for (const row of rows) {
    if (row.cpuMs !== null) ofSolve.set(caseKey(row), row.cpuMs);
    ofSweep.set(row.id, Math.max(ofSweep.get(row.id) ?? LEAST_MS, row.cpuMs ?? 0));
  }
  const timeOfRow = (row: StoredRow): number =>
    ofSolve.get(caseKey({ ...row, kappa: row.derivedFrom ?? row.kappa })) ?? ofSweep.get(row.id) ?? 0;
  return rows.filter(isAnswered).map((row) => Math.max(LEAST_MS, timeOfRow(row)));
}

/** `pairs` has, for each other run, the cases that it shares with the one along x. */
export function scatterFigure(
  along: string,
  others: readonly { readonly label: string; readonly pairs: readonly (readonly [StoredRow, StoredRow])[] }[],
): Figure | null {
  const groups = others.map(({ label, pairs }, index) => {
    const measured = pairs.filter((pair) => pair.every(({ cpuMs }) => cpuMs !== null));
    const pointsWhere = (isAnswer: boolean): Point[] => {
      const own = measured.filter((pair) => pair.every(isAnswered) === isAnswer);
      const points = own.map(([a, b]) => ({
        x: Math.max(LEAST_MS, a.cpuMs ?? 0),
        y: Math.max(LEAST_MS, b.cpuMs ?? 0),
      }));
      return thinned(
        points.sort((a, b) => a.y / a.x - b.y / b.x),
        Math.ceil(MAX_POINTS / others.length),
      );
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
    title: `Against ${along === BASELINE ? "the baseline" : shortName(along)}`,
    note: `Above the line is slower.${all.length < size ? ` ${grouped(all.length)} of ${grouped(size)} cases, with both extremes.` : ""}`,
    x: { ...axis, label: `${shortName(along)} (ms)` },
    y: { ...axis, label: others.length > 1 ? "CPU time (ms)" : `${shortName(others[0].label)} (ms)` },
    series: [
      diagonal,
      ...groups.map(({ label, style, answered }) => ({ name: shortName(label), style, paths: [answered] })),
      ...limitSeries(groups),
    ],
  };
}

export const BASELINE = "baseline";
