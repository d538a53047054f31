/** Several runs in one report. Each is compared with the first. */

import { answerOf, counted, duration, grouped, isAnswered, shortCount, timeOf } from "../cases/index.js";
import { CaseMatcher, type StoredRow, unlikeMachines } from "../runs/index.js";
import { append } from "../solver/index.js";
import { familyOf, type ReportedRun, ratioAsText, timeRatio } from "./subject.js";
import type { CaseColumn, Table } from "./table.js";
import { tableOf } from "./table.js";

/** One case, in each of the runs that has it. */
export type Line = readonly (StoredRow | undefined)[];

/** Runs of one engine each are matched whatever their engines are, since those are what is being compared. */
export function linesOf(runs: readonly Pick<ReportedRun, "folder">[]): Line[] {
  const all = runs.map(({ folder }) => [...folder.rows()]);
  const ignoresEngine = all.every((rows) => rows.every(({ engine }) => engine === rows[0].engine));
  const lines = new Map<StoredRow, (StoredRow | undefined)[]>();
  for (const [index, rows] of all.entries()) {
    const matcher = new CaseMatcher([...lines.keys()], rows, ignoresEngine);
    for (const row of rows) {
      const first = matcher.olderOf(row) ?? row;
      lines.set(first, (lines.get(first) ?? runs.map(() => undefined)).with(index, row));
    }
  }
  return [...lines.values()];
}

export function anyOf(line: Line): StoredRow {
  return line.find((row) => row !== undefined) as StoredRow;
}

/** Whether two runs contradict each other. */
export function differs(line: Line): boolean {
  const known = (values: unknown[]): number =>
    new Set(values.filter((value) => value !== null && value !== undefined)).size;
  return known(line.map((row) => row?.count)) > 1 || known(line.map((row) => row?.unifiable)) > 1;
}

/** Whether two runs write its problem differently. */
export function isEdited(line: Line): boolean {
  return line.some((row) => row !== undefined && row.problem !== anyOf(line).problem);
}

/** What a reader should know before comparing them. */
export function warningsAbout(runs: readonly ReportedRun[], lines: readonly Line[]): string[] {
  const differing = lines.filter(differs).length;
  const edited = lines.filter(isEdited);
  const strangers = runs.filter((_, index) => !lines.some((line) => line[0] && line[index]));
  return [
    ...strangers.map(({ label }) => `${label} has no case in common with ${runs[0].label}`),
    ...(differing > 0 ? [`the runs give different answers in ${counted(differing, "case")}`] : []),
    ...(edited.length > 0
      ? [`the problem is written differently in ${counted(edited.length, "case")}, such as ${anyOf(edited[0]).id}`]
      : []),
    unlikeMachines(runs.map(({ folder }) => folder)) ?? [],
  ].flat();
}

export function casesSideBySide(runs: readonly ReportedRun[], lines: readonly Line[]): Table {
  const hasEngines = runs.some((_, index) => new Set(lines.flatMap((line) => line[index]?.engine ?? [])).size > 1);
  const answer = (row: StoredRow | undefined): string =>
    row === undefined ? "" : isAnswered(row) && row.count !== null ? shortCount(row.count) : answerOf(row);
  const columns: CaseColumn<Line>[] = [
    { title: "id", cell: (line) => anyOf(line).id },
    { title: "κ", numeric: true, cell: (line) => `${anyOf(line).kappa}` },
    ...(hasEngines ? [{ title: "engine", cell: (line: Line) => anyOf(line).engine }] : []),
    ...runs.flatMap(({ label }, index) => [
      { title: `${label}: answer`, numeric: true, cell: (line: Line) => answer(line[index]) },
      { title: "time", numeric: true, cell: (line: Line) => (line[index] ? timeOf(line[index]) : "") },
      ...(index === 0
        ? []
        : [{ title: "ratio", numeric: true, cell: (line: Line) => ratioAsText(timeRatio(line[index], line[0])) }]),
    ]),
    ...(lines.some(differs) ? [{ title: "answers", cell: (line: Line) => (differs(line) ? "differ" : "") }] : []),
  ];
  return tableOf(columns, lines);
}

export const TOTALS_NOTE = "Times are summed over the cases that every run answered. A ratio is to the first run.";

export function totalsByGroup(runs: readonly ReportedRun[], lines: readonly Line[]): Table {
  const groups = new Map<string, Line[]>();
  for (const line of lines) {
    const group = groupOf(anyOf(line));
    append(groups, group, line);
  }
  type Group = readonly [name: string, lines: readonly Line[]];
  const isDone = (row: StoredRow | undefined): boolean => row !== undefined && isAnswered(row);
  const ms = ([, own]: Group, index: number): number =>
    own.reduce((sum, line) => sum + (line.every(isDone) ? (line[index]?.cpuMs ?? 0) : 0), 0);
  const columns: CaseColumn<Group>[] = [
    { title: "group", cell: ([name]) => name },
    { title: "cases", numeric: true, cell: ([, own]) => grouped(own.length) },
    ...runs.flatMap(({ label }, index) => [
      {
        title: `${label}: answered`,
        numeric: true,
        cell: ([, own]: Group) => grouped(own.filter((line) => isDone(line[index])).length),
      },
      {
        title: "time",
        numeric: true,
        cell: (group: Group) => (ms(group, index) > 0 ? duration(ms(group, index)) : "–"),
      },
      ...(index === 0
        ? []
        : [
            {
              title: "ratio",
              numeric: true,
              cell: (group: Group) => ratioAsText(ms(group, index) / ms(group, 0) || null),
            },
          ]),
    ]),
  ];
  return tableOf(columns, [...(groups.size > 1 ? groups : []), ["all", lines] as Group]);
}

/** `meta.group`, or else its family, or else its id without a number at the end. */
function groupOf(row: StoredRow): string {
  const { group } = Object(row.meta);
  if (typeof group === "string" || typeof group === "number") return `${group}`;
  return row.params === undefined ? row.id.replace(/(?<![\d_.-])[\d_.-]+'*$/, "") || "numbered" : familyOf(row);
}
