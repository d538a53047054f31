import { hasSeveralEngines, type Row } from "../cases/index.js";
import type { TableColumn } from "./table.js";

/** What a sweep shows about its problem. Each number is one of the κ that were run, or Infinity if there is no such κ. */
export interface SweepSummary {
  readonly id: string;
  readonly engine: string;
  readonly leastUnifiable: number;
  /** The least κ at which it is not known whether there is a unifier. */
  readonly leastUnknown: number;
  /** From this κ on, the count is proved not to grow. */
  readonly saturatedFrom: number;
}

/** `rows` belong to one sweep, in any order. `earlier` summarises the rows of that sweep that came before. */
export function summariseSweep(rows: readonly Row[], earlier?: SweepSummary): SweepSummary {
  const least = (test: (row: Row) => boolean, start = Infinity): number =>
    rows.reduce((best, row) => (test(row) ? Math.min(best, row.kappa) : best), start);
  return {
    id: rows[0].id,
    engine: rows[0].engine,
    leastUnifiable: least(({ unifiable }) => unifiable === true, earlier?.leastUnifiable),
    leastUnknown: least(({ unifiable }) => unifiable === null, earlier?.leastUnknown),
    saturatedFrom: least(({ saturated }) => saturated, earlier?.saturatedFrom),
  };
}

/** Missing rows count as unknown. They lie above the last row, or anywhere in a timed sweep, whose cases are shuffled. */
export function summariseUnfinishedSweep(rows: readonly Row[]): SweepSummary {
  const known = summariseSweep(rows);
  const isRefuted = rows.some(({ unifiable, saturated }) => unifiable === false && saturated);
  if (isRefuted) return known;
  const next = rows[0].samplesMs === undefined ? rows[rows.length - 1].kappa + 1 : 0;
  return { ...known, leastUnknown: Math.min(known.leastUnknown, next) };
}

/** "none" only if every κ that was run is proved to have no unifier. */
export function leastUnifiableAsText({ leastUnifiable, leastUnknown }: SweepSummary): string {
  if (leastUnifiable === Infinity) return leastUnknown === Infinity ? "none" : "unknown";
  return leastUnknown < leastUnifiable ? `at most ${leastUnifiable}` : `${leastUnifiable}`;
}

export function saturationAsText({ saturatedFrom }: SweepSummary): string {
  return saturatedFrom === Infinity ? "not proved" : `${saturatedFrom}`;
}

export function sweepColumns(sweeps: readonly SweepSummary[]): TableColumn<SweepSummary>[] {
  return [
    { title: "sweep", cell: ({ id }) => id },
    ...(hasSeveralEngines(sweeps) ? [{ title: "engine", cell: ({ engine }: SweepSummary) => engine }] : []),
    { title: "least κ with a unifier", numeric: true, cell: leastUnifiableAsText },
    { title: "saturated from κ", numeric: true, cell: saturationAsText },
  ];
}
