/** The reports that are one line for each case. In each, a user's text stays text. */
import { stringify } from "csv-stringify/sync";
import escapeHtml from "escape-html";
import {
  answerOf,
  conclusion,
  countOf,
  grouped,
  isAnswered,
  printable,
  published,
  shortCount,
  timeOf,
} from "../cases/index.js";
import type { RunFolder, StoredRow } from "../runs/index.js";
import { bindingsAsText, latexCharacter, latexMath, parseProblem } from "../solver/index.js";
import { overviewOf } from "./overview.js";

const CSV_COLUMNS = [
  ...[
    "id",
    "problem",
    "kappa",
    "engine",
    "status",
    "count",
    "saturated",
    "expect",
    "verdict",
    "cpuMs",
    "wallMs",
    "spreadMs",
  ],
  ...[
    "samplesMs",
    "peakMemoryBytes",
    "derivedFrom",
    "branches",
    "pruned",
    "candidates",
    "workers",
    "machines",
    "reason",
    "meta",
  ],
  ...["unifiable", "leastKappa", "witness", "refutation"],
];

export function* csv(folder: RunFolder): Generator<string> {
  const options = {
    columns: CSV_COLUMNS,
    escape_formulas: true,
    cast: { boolean: (value: boolean) => (value ? "TRUE" : "FALSE") },
  };
  const { machineOf } = overviewOf(folder);
  yield stringify([], { ...options, header: true });
  for (const row of folder.rows()) {
    const texts = {
      id: row.id,
      problem: row.problem,
      reason: row.reason,
      workers: row.workers.join(" "),
      machines: [...new Set(row.workers.map(machineOf))].join("; "),
      witness: row.witness && bindingsAsText(row.witness.unifier),
      refutation: row.refutation,
      meta: JSON.stringify(row.meta),
    };
    // A spreadsheet may skip leading spaces before it looks for a formula.
    const safe = Object.entries(texts).map(([name, text]) => [name, text && printable(text).trimStart()]);
    yield stringify([{ ...row, ...Object.fromEntries(safe), samplesMs: row.samplesMs?.join(" ") }], options);
  }
}

export function* markdown(folder: RunFolder): Generator<string> {
  const text = (value: string): string =>
    printable(value).replace(/[\\`*_[\]<>|&~$!#:@{}]/g, (mark) =>
      /[<>&]/.test(mark) ? escapeHtml(mark) : `\\${mark}`,
    );
  const { totals, warnings, hasPublished } = overviewOf(folder);
  const line = (cells: readonly string[]): string =>
    `| ${cells.slice(0, hasPublished ? undefined : -1).join(" | ")} |\n`;
  yield `# ${text(folder.manifest.name)}\n\n${totals}\n\n${warnings.map((warning) => `> **Warning:** ${text(warning)}\n\n`).join("")}`;
  yield line(["id", "problem", "κ", "engine", "answer", "count", "time", "verdict", "published"]);
  yield line(["---", "---", "--:", "---", "---", "--:", "--:", "---", "--:"]);
  for (const row of folder.rows()) {
    const count = countOf(row, grouped);
    yield line([
      text(row.id),
      text(row.problem),
      `${row.kappa}`,
      text(row.engine),
      answerOf(row),
      count,
      timeOf(row),
      row.verdict ?? "",
      published(row),
    ]);
  }
}

/** Shaped like the paper's table. It is a fragment, for `\input`. */
export function* latex(folder: RunFolder): Generator<string> {
  const { warnings, engines, hasPublished } = overviewOf(folder);
  const line = (cells: readonly (string | false)[]): string =>
    `${cells.filter((cell) => cell !== false).join(" & ")} \\\\\n`;
  const hasEngines = engines.length > 1;
  const columns = String.raw`l>{\raggedright\arraybackslash}p{0.3\linewidth}r${hasEngines ? "l" : ""}lrr${hasPublished ? "r" : ""}`;
  yield `% Needs \\usepackage{amsmath,array,longtable}\n\\begin{longtable}{${columns}}\n\\hline\n`;
  yield line([
    "Id",
    "Problem",
    "$\\kappa$",
    hasEngines && "Engine",
    "Unifiable",
    "Count",
    "Time (ms)",
    hasPublished && "Published",
  ]);
  yield "\\hline\n\\endhead\n";
  for (const row of folder.rows()) {
    const known = row.unifiable === null ? "" : row.unifiable ? "yes" : "no";
    const answer = isAnswered(row) ? known : `${known} (${row.status})`.trim();
    const count = row.count === null ? "--" : shortCount(row.count).replace(/^(.*)…e(\d+)$/, "$$$1 \\times 10^{$2}$$");
    const time =
      row.cpuMs === null
        ? "--"
        : row.cpuMs.toFixed(3) + (row.spreadMs === undefined ? "" : ` $\\pm$ ${row.spreadMs.toFixed(3)}`);
    yield line([
      `{}${latexText(row.id)}`,
      latexProblem(row),
      `${row.kappa}`,
      hasEngines && latexText(row.engine),
      answer,
      count,
      time,
      hasPublished && published(row),
    ]);
  }
  yield `\\hline\n\\end{longtable}\n${warnings.map((warning) => `\\noindent Note: ${latexText(warning)}.\\par\n`).join("")}`;
}

export function* junit(folder: RunFolder): Generator<string> {
  // XML has no way to write these two characters, nor half of a surrogate pair.
  const text = (value: string): string =>
    escapeHtml(printable(value).replace(/[\ufffe\uffff\p{Surrogate}]/gu, "\ufffd"));
  const { cases, failed, unanswered, cpuMs } = overviewOf(folder);
  const { name, finished, startedAt } = folder.manifest;
  const extra = finished ? 0 : 1;
  const counts = `tests="${cases + extra}" failures="${failed}" errors="${unanswered + extra}" time="${(cpuMs / 1000).toFixed(6)}"`;
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${counts}>\n`;
  yield `<testsuite name="${text(name)}" ${counts} timestamp="${text(startedAt.slice(0, 19))}">\n`;
  for (const row of folder.rows()) {
    const failure =
      row.verdict === "fail" &&
      `<failure message="${text(`expected ${row.expect}, got ${row.count ?? answerOf(row)}`)}">${text(row.problem)}</failure>`;
    const error =
      !isAnswered(row) && `<error type="${row.status}" message="${text(conclusion(row))}">${text(row.problem)}</error>`;
    const names = `classname="${text(`${name}.${row.engine}`)}" name="${text(row.id)} at κ = ${row.kappa}"`;
    yield `<testcase ${names} time="${((row.cpuMs ?? 0) / 1000).toFixed(6)}">${failure || error || ""}</testcase>\n`;
  }
  if (!finished)
    yield '<testcase classname="run" name="is finished"><error message="the run is not finished"/></testcase>\n';
  yield "</testsuite>\n</testsuites>\n";
}

/** Only the plain syntax is known to be free of TeX's own characters. */
function latexProblem({ problem, vars }: StoredRow): string {
  try {
    const { text } = parseProblem(problem, vars);
    return latexMath(text.replace(/\s*\n\s*(?=\S)/g, "\\;").replace(/\s*([\^?])\s*|\s+/g, (_, mark) => mark ?? " "));
  } catch {
    return latexText(problem);
  }
}

function latexText(text: string): string {
  return printable(text).replace(/[^A-Za-z0-9 .,:;()/+=@-]/gu, (character) => {
    const code = character.codePointAt(0) as number;
    // The typewriter font has every ASCII character in its own place.
    return code < 0x80 ? `\\texttt{\\char${code}}` : `$${latexCharacter(character)}$`;
  });
}
