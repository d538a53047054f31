/** One file that needs nothing else. Rows go in as data, and the page draws a screenful of them at a time. */
import { readFileSync } from "node:fs";
import escapeHtml from "escape-html";
import {
  answerOf,
  conclusion,
  countOf,
  duration,
  isAnswered,
  landmarksOf,
  leastUnifiableAsText,
  printable,
  published,
  saturationAsText,
  timeOf,
} from "../cases/index.js";
import { kindOf } from "../protocol/index.js";
import type { RunFolder, StoredRow } from "../runs/index.js";
import { bindingsAsText } from "../solver/index.js";
import { overviewOf } from "./overview.js";
import { figuresOf } from "./plots.js";

const [STYLE, SCRIPT] = ["style.css", "table.js"].map((name) =>
  readFileSync(new URL(`./page/${name}`, import.meta.url), "utf8"),
);

const MAX_UNIFIERS = 20;
const MAX_UNIFIER_LENGTH = 1000;

/** Characters of unifiers in the whole file. With many problems, each gets fewer, but at least one. */
const UNIFIER_BUDGET = 8_000_000;

const COLUMNS = ["id", "problem", "κ", "engine", "answer", "count", "time", "verdict", "published"];

export function* html(folder: RunFolder, baseline?: RunFolder): Generator<string> {
  const text = (value: string): string => escapeHtml(printable(value));
  const { name, id, startedAt, workers = {}, provenance } = folder.manifest;
  const { totals, warnings, hasPublished, cpuMs } = overviewOf(folder, baseline);
  const sweeps = [...folder.sweeps()];
  const machines = [...new Set(Object.values(workers).map(kindOf))].join("; ");
  const build = `achunify ${provenance.version}${provenance.commit ? ` (${String(provenance.commit).slice(0, 10)})` : ""}`;
  const facts = [
    `run ${id}`,
    `${startedAt.slice(0, 16).replace("T", " ")} UTC`,
    `${duration(cpuMs)} of solver time`,
    build,
    machines,
  ];
  yield `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${text(name)} – achunify</title><style>${STYLE}</style>
<h1>${text(name)}</h1><p>${totals}</p><p class="quiet">${facts.filter(Boolean).map(text).join(" · ")}</p>
${warnings.map((warning) => `<p class="warning">Warning: ${text(warning)}.</p>`).join("")}<div class="figures">`;
  for (const { title, note, drawing } of figuresOf(sweeps, baseline && [...baseline.rows()])) {
    yield `<section><h2>${title}</h2>${drawing}<p class="quiet">${note}</p></section>\n`;
  }
  const headers = COLUMNS.slice(0, hasPublished ? undefined : -1).map((title) => `<th><button>${title}</button></th>`);
  yield `</div><h2>Cases</h2><p><input type="search" placeholder="Filter by any words" aria-label="Filter">
<button id="back">Previous</button> <button id="forth">Next</button> <span id="range" class="quiet"></span></p>
<table><thead><tr>${headers.join("")}</tr></thead><tbody></tbody></table><noscript>The table needs JavaScript.</noscript>
<script type="application/json" id="data">[`;
  for (const [index, rows] of sweeps.entries()) {
    const data = [
      printable(rows[0].id),
      printable(rows[0].problem),
      rows[0].engine,
      detailsOf(folder, rows, UNIFIER_BUDGET / sweeps.length),
      rows.map(cellsOf),
    ];
    // No "<" reaches the parser, so no text can end the element.
    yield `${index === 0 ? "" : ",\n"}${JSON.stringify(data).replaceAll("<", "\\u003c")}`;
  }
  yield `]</script><script>${SCRIPT}</script></html>\n`;
}

function cellsOf(row: StoredRow): unknown[] {
  const answer = answerOf(row) + (row.saturated ? ", saturated" : "");
  const verdict = row.verdict === "fail" ? `fail: expected ${row.expect}` : (row.verdict ?? "");
  return [row.kappa, answer, countOf(row), timeOf(row), verdict, published(row), row.count ?? "", row.cpuMs ?? -1];
}

/** What shows when a problem's row is opened. */
function detailsOf(folder: RunFolder, rows: readonly StoredRow[], budget: number): string {
  const row = rows.findLast(isAnswered) ?? rows[rows.length - 1];
  const landmarks = landmarksOf(rows);
  const { witness } = rows.find((other) => other.witness !== undefined) ?? {};
  const top = rows[rows.length - 1];
  const lines = [
    rows.length > 1 &&
      `least κ with a unifier: ${leastUnifiableAsText(landmarks)}; saturated from: ${saturationAsText(landmarks)}`,
    (top.count === null || top.refutation !== undefined || !isAnswered(top)) && conclusion(top),
    witness && `witness: ${bindingsAsText(witness.unifier).slice(0, MAX_UNIFIER_LENGTH)}`,
    row.meta !== undefined && `meta: ${JSON.stringify(row.meta).slice(0, MAX_UNIFIER_LENGTH)}`,
  ].filter((line) => typeof line === "string");
  const unifiers: string[] = [];
  let left = budget;
  for (const line of folder.unifiers(row)) {
    const unifier = bindingsAsText(JSON.parse(line).unifier);
    unifiers.push(unifier.length > MAX_UNIFIER_LENGTH ? `${unifier.slice(0, MAX_UNIFIER_LENGTH)}…` : unifier);
    left -= unifier.length;
    if (unifiers.length === MAX_UNIFIERS || left <= 0) break;
  }
  const heading =
    row.stored === undefined
      ? "its unifiers were not listed"
      : `${unifiers.length} of ${row.count ?? "?"} unifiers at κ = ${row.kappa}`;
  return [...lines, heading, ...unifiers].map(printable).join("\n");
}
