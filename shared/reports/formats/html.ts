/** One file that needs nothing else. Cases go in as data, and the page draws a screenful of them at a time. */

import { readFileSync } from "node:fs";
import escapeHtml from "escape-html";
import {
  duration,
  grouped,
  isAnswered,
  type Landmarks,
  landmarksOf,
  landmarksSoFar,
  printable,
  shortCount,
} from "../../cases/index.js";
import { kindOf } from "../../protocol/index.js";
import type { StoredRow } from "../../runs/index.js";
import { append } from "../../solver/index.js";
import { caseColumns, landmarkColumns } from "../cases-table.js";
import { Figures } from "../figures/choose.js";
import type { Figure } from "../figures/figure.js";
import { drawPdf } from "../figures/pdf.js";
import { pgfplots } from "../figures/pgfplots.js";
import { drawSvg, svgText } from "../figures/svg.js";
import { type Overview, overviewOf } from "../overview.js";
import {
  casesSideBySide,
  differs,
  type Line,
  linesOf,
  TOTALS_NOTE,
  totalsByGroup,
  warningsAbout,
} from "../side-by-side.js";
import type { ReportedRun } from "../subject.js";
import type { Column, Table } from "../table.js";
import { tableOf } from "../table.js";
import { detailsOf } from "./details.js";

const [STYLE, SCRIPT] = ["style.css", "table.js"].map((name) =>
  readFileSync(new URL(`../page/${name}`, import.meta.url), "utf8"),
);

/** Characters of unifiers in the whole file. */
const UNIFIER_BUDGET = 8_000_000;

const MAX_STATIC_ROWS = 200;

/** For the page's script. Each case has its cells, its statuses, whether it is bad, and exact values to sort by. */
type Listing = readonly [details: string, cases: readonly Case[]];
type Case = readonly [
  cells: readonly string[],
  statuses: readonly string[],
  isBad: boolean,
  keys: Record<number, string | number>,
];

export async function html(runs: readonly ReportedRun[]): Promise<Iterable<string>> {
  const figures: string[] = [];
  for (const figure of new Figures(runs).all()) figures.push(await sectionOf(figure));
  return page(runs, `<div class="figures">${figures.join("")}</div>`);
}

function* page(runs: readonly ReportedRun[], figures: string): Generator<string> {
  const isAlone = runs.length === 1;
  const name = text(isAlone ? runs[0].folder.manifest.name : runs.map(({ label }) => label).join(", "));
  const overviews = runs.map(overviewOf);
  const lines = isAlone ? [] : linesOf(runs);
  yield `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${name} – achunify</title><style>${STYLE}</style><h1>${name}</h1>${isAlone ? "" : warnings(warningsAbout(runs, lines))}\n`;
  for (const [index, run] of runs.entries()) yield opening(run, overviews[index], isAlone);
  if (!isAlone) yield `<h2>Totals</h2>${staticTable(totalsByGroup(runs, lines))}<p class="quiet">${TOTALS_NOTE}</p>`;
  yield figures;
  const { columns, listings, sweeps } = isAlone ? ofOneRun(runs[0], overviews[0]) : ofSeveral(runs, lines);
  if (sweeps.length > 0) yield `<h2>Sweeps</h2>${staticTable(tableOf(landmarkColumns(sweeps), sweeps))}`;
  const headers = columns.map((column) => `<th${classOf(column)}><button>${text(column.title)}</button></th>`);
  yield `<h2>Cases</h2><p><input type="search" placeholder="Filter by any words" aria-label="Filter">
<select aria-label="Status"><option value="">any status</option></select>
<button id="back">Previous</button> <button id="forth">Next</button> <span id="range" class="quiet"></span></p>
<table id="cases"><thead><tr>${headers.join("")}</tr></thead><tbody></tbody></table><noscript>The table needs JavaScript.</noscript>
<script type="application/json" id="data">[`;
  let separator = "";
  for (const listing of listings) {
    // No "<" reaches the parser, so no text can end the element.
    yield separator + JSON.stringify(listing).replaceAll("<", "\\u003c");
    separator = ",\n";
  }
  yield `]</script><script>${SCRIPT}</script></html>\n`;
}

function opening({ folder, label, judgement }: ReportedRun, overview: Overview, isAlone: boolean): string {
  const { id, startedAt, workers = {}, provenance } = folder.manifest;
  const facts = [
    `run ${id}`,
    `${startedAt.slice(0, 16).replace("T", " ")} UTC`,
    `${duration(overview.cpuMs)} of solver time`,
    `achunify ${provenance.version}${provenance.commit ? ` (${String(provenance.commit).slice(0, 10)})` : ""}`,
    [...new Set(Object.values(workers).map(kindOf))].join("; "),
  ];
  const findings = overview.findings.map((finding) => `<li>${text(finding)}</li>`).join("");
  return `<div class="verdict ${judgement.verdict}"><strong>${isAlone ? "" : `${text(label)} – `}${overview.headline}</strong>
${findings && `<ul>${findings}</ul>`}</div>${warnings(overview.warnings)}
<p>${overview.totals}</p><p class="quiet">${facts.filter(Boolean).map(text).join(" · ")}</p>\n`;
}

interface Cases {
  readonly columns: readonly Column[];
  readonly listings: Iterable<Listing>;
  readonly sweeps: readonly Landmarks[];
}

function ofOneRun(run: ReportedRun, overview: Overview): Cases {
  const columns = caseColumns(run, overview, shortCount);
  const place = (title: string): number => columns.findIndex((column) => column.title === title);
  const [answer, count, time, change] = ["answer", "count", "time", "change"].map(place);
  const { folder } = run;
  const sweeps = folder.manifest.finished ? [...folder.sweeps()] : gathered(folder.rows());
  const landmarks = sweeps.map((rows) => (folder.manifest.finished ? landmarksOf(rows) : landmarksSoFar(rows)));
  const caseOf = (row: StoredRow): Case => {
    const cells = columns.map(({ cell }) => printable(cell(row)));
    if (row.saturated) cells[answer] += ", saturated";
    const hasRegressed = cells[change]?.startsWith("✗") ?? false;
    const statuses = [
      row.status,
      ...(row.verdict === "fail" ? ["failed expectation"] : []),
      ...(hasRegressed ? ["regression"] : []),
    ];
    return [
      cells,
      statuses,
      statuses.length > 1 || !isAnswered(row),
      { [count]: row.count ?? "", [time]: row.cpuMs ?? -1 },
    ];
  };
  function* listings(): Generator<Listing> {
    for (const [index, rows] of sweeps.entries())
      yield [detailsOf(folder, rows, landmarks[index], UNIFIER_BUDGET / sweeps.length), rows.map(caseOf)];
  }
  return {
    columns,
    listings: listings(),
    sweeps: landmarks.filter((_, index) => sweeps[index].length > 1),
  };
}

/** Until a run is finished, the rows of its sweeps lie in the order of their arrival. */
function gathered(rows: Iterable<StoredRow>): StoredRow[][] {
  const sweeps = new Map<string, StoredRow[]>();
  for (const row of rows) append(sweeps, `${row.engine} ${row.id}`, row);
  return Array.from(sweeps.values(), (own) => own.sort((a, b) => a.kappa - b.kappa));
}

function ofSeveral(runs: readonly ReportedRun[], lines: readonly Line[]): Cases {
  const { columns, rows } = casesSideBySide(runs, lines);
  const timeColumns = columns.flatMap(({ title }, index) => (title === "time" ? index : []));
  const listings = Array.from(rows, (cells, index): Listing => {
    const line = lines[index];
    const own = line.filter((row) => row !== undefined);
    const keys = timeColumns.flatMap((column, run) => [
      [column - 1, line[run]?.count ?? ""],
      [column, line[run]?.cpuMs ?? -1],
    ]);
    const statuses = [...own.map(({ status }) => status), ...(differs(line) ? ["answers differ"] : [])];
    return [
      printable(own[0].problem),
      [[cells.map(printable), statuses, differs(line) || !own.every(isAnswered), Object.fromEntries(keys)]],
    ];
  });
  return { columns, listings, sweeps: [] };
}

/** Each file of the figure is in a link, so saving it needs no server. */
async function sectionOf(figure: Figure): Promise<string> {
  const svg = drawSvg(figure);
  const files = [
    ["SVG", "svg", "image/svg+xml", Buffer.from(svgText(svg))],
    ["PDF", "pdf", "application/pdf", await drawPdf(svg)],
    ["pgfplots", "tex", "application/x-tex", Buffer.from(pgfplots(figure))],
  ] as const;
  const links = files.map(
    ([name, extension, type, bytes]) =>
      `<a role="button" download="${figure.plot}.${extension}" href="data:${type};base64,${bytes.toString("base64")}">${name}</a>`,
  );
  return `<section><h2>${text(figure.title)}</h2>${svgText(svg)}<p class="quiet">${links.join(" ")} ${text(figure.note)}</p></section>\n`;
}

function staticTable({ columns, rows }: Table): string {
  const all = [...rows];
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell, index) => `<${tag}${classOf(columns[index])}>${text(cell)}</${tag}>`).join("")}</tr>`;
  const isCut = all.length > MAX_STATIC_ROWS;
  const shown = isCut ? [...all.slice(0, MAX_STATIC_ROWS - 1), all[all.length - 1]] : all;
  const note = isCut
    ? `<p class="quiet">The first ${MAX_STATIC_ROWS - 1} and the last of ${grouped(all.length)}.</p>`
    : "";
  return `<div class="summary"><table>${line(
    "th",
    columns.map(({ title }) => title),
  )}${shown.map((row) => line("td", row)).join("")}</table></div>${note}`;
}

function classOf({ title, numeric }: Column): string {
  return numeric
    ? ' class="number"'
    : title === "problem" || title === "id" || title === "change"
      ? ` class="${title}"`
      : "";
}

function warnings(messages: readonly string[]): string {
  return messages.map((message) => `<p class="warning">Warning: ${text(message)}.</p>`).join("");
}

function text(value: string): string {
  return escapeHtml(printable(value));
}
