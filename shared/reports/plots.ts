import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { isAnswered, printable } from "../cases/index.js";
import { caseKey, type StoredRow } from "../runs/index.js";

export interface Figure {
  readonly title: string;
  readonly note: string;
  /** HTML: a legend, and an SVG. */
  readonly drawing: string;
}

interface Point {
  readonly x: number;
  readonly y: number;
  readonly series: string;
}

/** More series than colours cannot be told apart, and more points than this only make the file heavy. */
const MAX_SERIES = 10;
const MAX_POINTS = 1500;

/** A time of 0 has no place on a logarithmic axis. */
const LEAST_MS = 0.001;

/** The colour of each series, so that a problem has one colour in all the plots. */
type Palette = Map<string, string>;

type Sweeps = readonly (readonly StoredRow[])[];

/** Those that the run has data for. */
export function figuresOf(sweeps: Sweeps, baseline: readonly StoredRow[] | undefined): Figure[] {
  const rows = sweeps.flat();
  const hasEngines = rows.some((row) => row.engine !== rows[0].engine);
  const nameOf = (row: StoredRow): string =>
    printable(row.id.slice(0, 40)) + (hasEngines ? ` (${printable(row.engine)})` : "");
  const palette = new Map<string, string>();
  return [
    countByKappa(sweeps, nameOf, palette),
    timeByKappa(sweeps, nameOf, palette),
    cactus(rows),
    scatter(rows, baseline),
  ].filter((figure) => figure !== null);
}

function countByKappa(sweeps: Sweeps, nameOf: (row: StoredRow) => string, palette: Palette): Figure | null {
  // Counts pass the largest double, so the axis is of their logarithm.
  const log10 = (count: string): number => Math.log10(Number(count.slice(0, 15))) + Math.max(0, count.length - 15);
  const pointOf = (row: StoredRow): Point[] =>
    row.count && row.count !== "0" ? [{ x: row.kappa, y: log10(row.count), series: nameOf(row) }] : [];
  const { points, note } = busiest(sweeps.filter((rows) => rows.length > 1).map((rows) => rows.flatMap(pointOf)));
  if (points.length === 0) return null;
  const top = Math.max(1, Math.ceil(Math.max(...points.map(({ y }) => y))));
  const power = (exponent: number): string =>
    exponent < 4 ? `${10 ** exponent}` : `10${`${exponent}`.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])}`;
  const y = { label: "unifiers", domain: [0, top], ticks: Math.min(top, 8), tickFormat: power };
  return {
    title: "Count against κ",
    note: `A count of 0 has no point. ${note}`,
    drawing: lines(points, kappaAxis(points), y, palette),
  };
}

function timeByKappa(sweeps: Sweeps, nameOf: (row: StoredRow) => string, palette: Palette): Figure | null {
  const all = sweeps.map((rows) =>
    rows.filter(isTimed).map((row) => ({ x: row.kappa, y: msOf(row), series: nameOf(row) })),
  );
  const swept = all.filter((own) => own.length > 1);
  const { points, note } = busiest(swept.length > 0 ? swept : all);
  if (points.length === 0) return null;
  const advice = swept.length > 0 ? "" : "An easy sweep is solved once, at its largest κ; --repeat times each κ. ";
  return {
    title: "Time against κ",
    note: advice + note,
    drawing: lines(points, kappaAxis(points), timeAxis("CPU time (ms)"), palette),
  };
}

function cactus(rows: readonly StoredRow[]): Figure | null {
  const timed = rows.filter(isTimed);
  const points = [...new Set(timed.map((row) => row.engine))].flatMap((engine) => {
    const times = timed
      .filter((row) => row.engine === engine)
      .map(msOf)
      .sort((a, b) => a - b);
    return thinned(
      times.map((y, index) => ({ x: index + 1, y, series: printable(engine) })),
      MAX_POINTS / 2,
    );
  });
  if (points.length === 0) return null;
  const x = { label: "cases answered", tickFormat: wholeOnly };
  return {
    title: "Cactus plot",
    note: "How many cases each engine answers within a time for each.",
    drawing: lines(points, x, timeAxis("CPU time (ms)")),
  };
}

function scatter(rows: readonly StoredRow[], baseline: readonly StoredRow[] = []): Figure | null {
  const before = new Map(baseline.filter(isTimed).map((row) => [caseKey(row), msOf(row)]));
  const all = rows.filter(isTimed).flatMap((row) => {
    const x = before.get(caseKey(row));
    return x === undefined ? [] : [{ x, y: msOf(row), series: printable(row.engine), id: printable(row.id) }];
  });
  if (all.length === 0) return null;
  const points = thinned(
    all.sort((a, b) => a.y / a.x - b.y / b.x),
    MAX_POINTS,
  );
  const values = points.flatMap(({ x, y }) => [x, y]);
  const domain = [Math.min(...values) / 1.5, Math.max(...values) * 1.5];
  const marks = [
    Plot.line(
      domain.map((value) => [value, value]),
      { strokeOpacity: 0.4, strokeDasharray: "4 3" },
    ),
    Plot.dot(points, { x: "x", y: "y", stroke: "series", title: "id" }),
  ];
  const note = `Above the line is slower than the baseline.${points.length < all.length ? ` ${points.length} of ${all.length} cases, with both extremes.` : ""}`;
  return {
    title: "Against the baseline",
    note,
    drawing: draw(marks, { ...timeAxis("baseline (ms)"), domain }, { ...timeAxis("this run (ms)"), domain }),
  };
}

function isTimed(row: StoredRow): boolean {
  return row.cpuMs !== null && isAnswered(row);
}

function msOf(row: StoredRow): number {
  return Math.max(row.cpuMs ?? 0, LEAST_MS);
}

function wholeOnly(value: number): string {
  return Number.isInteger(value) ? value.toLocaleString("en") : "";
}

function kappaAxis(points: readonly Point[]): Plot.ScaleOptions {
  return { label: "κ", domain: [0, Math.max(1, ...points.map(({ x }) => x))], tickFormat: wholeOnly };
}

function timeAxis(label: string): Plot.ScaleOptions {
  const tickFormat = (ms: number): string => (/^[13]e/.test(ms.toExponential(0)) ? `${ms}` : "");
  return { label, type: "log", nice: true, tickFormat };
}

/** The series that reach highest. */
function busiest(all: readonly (readonly Point[])[]): { points: Point[]; note: string } {
  const series = all.filter((own) => own.length > 0).sort((a, b) => b[b.length - 1].y - a[a.length - 1].y);
  const points = series.slice(0, MAX_SERIES).flatMap((own) => thinned(own, MAX_POINTS / MAX_SERIES));
  return { points, note: series.length > MAX_SERIES ? `The ${MAX_SERIES} highest of ${series.length} problems.` : "" };
}

/** Evenly spaced, with the first and the last. */
function thinned<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))]);
}

function lines(
  points: readonly Point[],
  x: Plot.ScaleOptions,
  y: Plot.ScaleOptions,
  palette: Palette = new Map(),
): string {
  const domain = [...new Set(points.map(({ series }) => series))].sort();
  const colours = Plot.scale({ color: { type: "categorical", domain: [...Array(MAX_SERIES).keys()] } })
    .range as string[];
  const unused = colours.filter((colour) => domain.every((series) => palette.get(series) !== colour));
  for (const series of domain) if (!palette.has(series)) palette.set(series, unused.shift() ?? "gray");
  const dots = points.length > 300 ? [] : [Plot.dot(points, { x: "x", y: "y", fill: "series", r: 2.5 })];
  return draw([Plot.line(points, { x: "x", y: "y", z: "series", stroke: "series" }), ...dots], x, y, {
    domain,
    range: domain.map((series) => palette.get(series)),
  });
}

function draw(
  marks: Plot.Markish[],
  x: Plot.ScaleOptions,
  y: Plot.ScaleOptions,
  color: Plot.ScaleOptions = {},
): string {
  const { document } = parseHTML("<html></html>");
  const frame = {
    width: 540,
    height: 320,
    marginLeft: 56,
    marginBottom: 40,
    marginTop: 28,
  };
  return Plot.plot({
    document,
    ...frame,
    grid: true,
    x,
    y,
    color: { type: "categorical", legend: true, ...color },
    marks,
  }).outerHTML;
}
