/** Fragments, for `\input`. A good verdict with nothing to report is only a comment, so that a table can go into a paper. */

import { isAnswered, published, shortCount } from "../../cases/index.js";
import { latexMath, parseProblem } from "../../notation/index.js";
import type { RunFolder, StoredRow } from "../../runs/index.js";
import { type Overview, overviewOf } from "../overview.js";
import { casesSideBySide, linesOf, totalsByGroup, warningsAbout } from "../side-by-side.js";
import type { ReportedRun } from "../subject.js";
import type { Table } from "../table.js";
import { tableOf } from "../table.js";
import { latexText } from "./latex-text.js";

/** Of a problem, in characters. */
const MAX_LENGTH = 120;

export function* latex(runs: readonly ReportedRun[]): Generator<string> {
  const overviews = runs.map(overviewOf);
  for (const { headline } of overviews) yield `% ${headline}\n`;
  yield "% Needs \\usepackage{amsmath,array,longtable}\n";
  for (const [index, { headline, findings }] of overviews.entries()) {
    const { label, judgement } = runs[index];
    if (judgement.verdict === "good" && !judgement.comparison?.changes.length) continue;
    yield* [runs.length > 1 ? `${label}: ${headline}` : headline, ...findings].map(paragraph);
  }
  const lines = runs.length === 1 ? [] : linesOf(runs);
  if (runs.length === 1) yield* ofOneRun(runs[0].folder, overviews[0]);
  else for (const own of [totalsByGroup(runs, lines), casesSideBySide(runs, lines)]) yield* plainTable(own);
  const warnings = [
    ...overviews.flatMap((overview) => overview.warnings),
    ...(runs.length > 1 ? warningsAbout(runs, lines) : []),
  ];
  for (const warning of new Set(warnings)) yield paragraph(`Note: ${warning}.`);
}

/** Shaped like the paper's table. */
function ofOneRun(folder: RunFolder, { engines, hasPublished }: Overview): Iterable<string> {
  const answer = (row: StoredRow): string => {
    const known = row.unifiable === null ? "" : row.unifiable ? "yes" : "no";
    return isAnswered(row) ? known : `${known} (${row.status})`.trim();
  };
  const time = ({ cpuMs, spreadMs }: StoredRow): string =>
    cpuMs === null ? "--" : cpuMs.toFixed(3) + (spreadMs === undefined ? "" : ` $\\pm$ ${spreadMs.toFixed(3)}`);
  const all: [title: string, alignment: string, cell: (row: StoredRow) => string, isWanted?: boolean][] = [
    ["Id", "l", (row) => `{}${latexText(row.id)}`],
    ["Problem", String.raw`>{\raggedright\arraybackslash}p{0.3\linewidth}`, latexProblem],
    ["$\\kappa$", "r", (row) => `${row.kappa}`],
    ["Engine", "l", (row) => latexText(row.engine), engines.length > 1],
    ["Unifiable", "l", answer],
    ["Count", "r", (row) => (row.count === null ? "--" : cell(shortCount(row.count)))],
    ["Time (ms)", "r", time],
    ["Published", "r", published, hasPublished],
  ];
  const columns = all.filter(([, , , isWanted = true]) => isWanted);
  const { rows } = tableOf(
    columns.map(([title, , own]) => ({ title, cell: own })),
    folder.rows(),
  );
  return longtable(
    columns.map(([, alignment]) => alignment),
    [columns.map(([title]) => title)],
    rows,
    (own) => own,
  );
}

/** A title such as `label: answer` takes two lines, which keeps the table narrow. */
function plainTable({ columns, rows }: Table): Iterable<string> {
  const parts = columns.map(({ title }) => /^(?:(.*): )?(.*)$/s.exec(title)?.slice(1) ?? []);
  const heads = [parts.map(([label = ""]) => label), parts.map(([, name]) => name)];
  return longtable(
    columns.map(({ numeric }) => (numeric ? "r" : "l")),
    heads,
    rows,
    (own) => `{}${cell(own)}`,
  );
}

function* longtable(
  alignments: readonly string[],
  heads: readonly (readonly string[])[],
  rows: Iterable<readonly string[]>,
  set: (text: string) => string,
): Generator<string> {
  const line = (cells: readonly string[]): string => `${cells.map(set).join(" & ")} \\\\\n`;
  yield `\\begin{longtable}{${alignments.join("")}}\n\\hline\n${heads.map(line).join("")}\\hline\n\\endhead\n`;
  for (const row of rows) yield line(row);
  yield "\\hline\n\\end{longtable}\n";
}

function cell(text: string): string {
  const [, digits, exponent] = /^(\d\.\d+)…e(\d+)$/.exec(text) ?? [];
  return digits === undefined ? latexText(text) : `$${digits} \\times 10^{${exponent}}$`;
}

function paragraph(text: string): string {
  return `\\noindent ${latexText(text)}\\par\n`;
}

/** Only the plain syntax is known to be free of TeX's own characters. */
function latexProblem(row: StoredRow): string {
  const shortened = (text: string): string =>
    text.length <= MAX_LENGTH
      ? text
      : `${text.slice(0, MAX_LENGTH / 2).replace(/ \S*$/, "")} … ${text.slice(-MAX_LENGTH / 4).replace(/^\S* /, "")}`;
  try {
    const text = shortened(parseProblem(row).text);
    return latexMath(
      text.replace(/\s*\n\s*(?=\S)/g, "\\;").replace(/\s*([\^?])\s*|\s+/g, (_, mark) => mark ?? " "),
    ).replaceAll(", ", ",\\allowbreak ");
  } catch {
    return latexText(shortened(row.problem));
  }
}
