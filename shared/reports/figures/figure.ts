/** A figure as data, so that SVG, PDF and pgfplots show the same. */
import { xmlSafe } from "../../cases/index.js";
import type { StoredRow } from "../../runs/index.js";
import type { ReportedRun } from "../reported-run.js";

export type PlotName = "count" | "time" | "cactus" | "scatter" | "sweep";

/** The input of a figure, for each run. */
export interface RunRows extends ReportedRun {
  readonly rows: readonly StoredRow[];
}

export interface Figure {
  readonly plot: PlotName;
  readonly title: string;
  readonly note: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** Of the plotting area, in pixels. */
  readonly height?: number;
}

export interface Axis {
  readonly label: string;
  readonly isLog: boolean;
  readonly domain: readonly [number, number];
  readonly ticks: readonly AxisTick[];
}

export interface AxisTick {
  readonly at: number;
  readonly text: string;
  /** If set, the label is this power of ten, and `text` is "10". */
  readonly exponent?: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** Half the length of its error bar. */
  readonly error?: number;
}

export interface Series {
  /** Null keeps the series out of the legend. */
  readonly name: string | null;
  readonly style: Style;
  /** The points of one path are joined. */
  readonly paths: readonly (readonly Point[])[];
}

export type Mark = "circle" | "square" | "triangle" | "diamond" | "star" | "times";

export interface Style {
  readonly colour: string;
  /** The width of the line, or 0 for no line. */
  readonly width: number;
  readonly dashes: readonly number[];
  readonly mark: Mark | null;
}

/** From the palettes of Okabe and Ito, and of Tol, which colour-blind readers can tell apart. */
const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#332288",
  "#882255",
  "#999933",
  "#555555",
];
const DASHES = [[], [6, 3], [2, 2], [8, 3, 2, 3]];
const MARKS: readonly Mark[] = ["circle", "square", "triangle", "diamond", "star"];

export const MAX_SERIES = COLOURS.length;

/** More points than this only make a file heavy. */
export const MAX_POINTS = 1500;

/** No two of the first twenty styles have the same dashes and mark, so they differ in black and white too. */
export function styleAt(index: number): Style {
  return {
    colour: COLOURS[index % COLOURS.length],
    width: 1.5,
    dashes: DASHES[index % DASHES.length],
    mark: MARKS[index % MARKS.length],
  };
}

/** The cases that hit a limit, as crosses in the colour of their series, with one black cross in the legend. */
export function limitSeries(groups: readonly { readonly style: Style; readonly points: readonly Point[] }[]): Series[] {
  const crossed = (colour: string): Style => ({ colour, width: 0, dashes: [], mark: "times" });
  const own = groups.filter(({ points }) => points.length > 0);
  const series = own.map(({ style, points }) => ({ name: null, style: crossed(style.colour), paths: [points] }));
  return own.length === 0 ? [] : [...series, { name: "hit a limit", style: crossed("#000000"), paths: [] }];
}

/** A line with many points gets a mark on every n-th point only. Returns n. */
export function markInterval({ style, paths }: Series): number {
  const points = paths.flat().length;
  return style.width > 0 && points > 40 ? Math.ceil(points / 15) : 1;
}

/** At most `most` of the items, evenly spaced, including the first and the last. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))]);
}

/** Cuts out the middle, since long names usually differ at their ends. */
export function shortName(name: string, most = 40): string {
  const letters = [...xmlSafe(name)];
  return letters.length <= most
    ? letters.join("")
    : `${letters.slice(0, most / 2).join("")}…${letters.slice(1 - most / 2).join("")}`;
}
