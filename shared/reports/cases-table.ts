/** The cases of one run, as Markdown and HTML show them. */

import {
  answerOf,
  countOf,
  type Landmarks,
  leastUnifiableAsText,
  published,
  saturationAsText,
  timeOf,
} from "../cases/index.js";
import type { StoredRow } from "../runs/index.js";
import { changeAsText } from "./changes.js";
import type { Overview } from "./overview.js";
import { historyOf, type ReportedRun, ratioAsText, timeRatio } from "./subject.js";
import type { CaseColumn } from "./table.js";

export function caseColumns(
  run: ReportedRun,
  { hasPublished }: Overview,
  writeCount: (count: string) => string,
): CaseColumn<StoredRow>[] {
  const columns: CaseColumn<StoredRow>[] = [
    { title: "id", cell: (row) => row.id },
    { title: "problem", cell: (row) => row.problem },
    { title: "κ", numeric: true, cell: (row) => `${row.kappa}` },
    { title: "engine", cell: (row) => row.engine },
    { title: "answer", cell: answerOf },
    { title: "count", numeric: true, cell: (row) => countOf(row, writeCount) },
    { title: "time", numeric: true, cell: timeOf },
    {
      title: "verdict",
      cell: (row) => (row.verdict === "fail" ? `fail: expected ${row.expect}` : (row.verdict ?? "")),
    },
  ];
  if (hasPublished) columns.push({ title: "published", numeric: true, cell: published });
  const history = historyOf(run);
  if (history === null) return columns;
  const before = (row: StoredRow): StoredRow | undefined => history(row).before;
  const timeBefore = (row: StoredRow): string => {
    const older = before(row);
    return older === undefined ? "" : timeOf(older);
  };
  const change = (row: StoredRow): string => {
    const own = history(row).change;
    return own === undefined ? "" : `${own.regression ? "✗ " : ""}${changeAsText(own).slice(0, 80)}`;
  };
  return [
    ...columns,
    { title: "baseline", numeric: true, cell: timeBefore },
    { title: "ratio", numeric: true, cell: (row) => ratioAsText(timeRatio(row, before(row))) },
    { title: "change", cell: change },
  ];
}

export function landmarkColumns(all: readonly Landmarks[]): CaseColumn<Landmarks>[] {
  return [
    { title: "sweep", cell: ({ id }) => id },
    ...(all.some(({ engine }) => engine !== all[0].engine)
      ? [{ title: "engine", cell: ({ engine }: Landmarks) => engine }]
      : []),
    { title: "least κ with a unifier", numeric: true, cell: leastUnifiableAsText },
    { title: "saturated from κ", numeric: true, cell: saturationAsText },
  ];
}
