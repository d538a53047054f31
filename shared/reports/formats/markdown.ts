import escapeHtml from "escape-html";
import { grouped, printable } from "../../cases/index.js";
import { caseColumns } from "../case-columns.js";
import { type Overview, overviewOf } from "../overview.js";
import type { ReportedRun } from "../reported-run.js";
import { sideBySide, TOTALS_NOTE } from "../side-by-side.js";
import { type Table, tableOf } from "../table.js";

export function* markdown(runs: readonly ReportedRun[]): Generator<string> {
  const [first] = runs;
  if (runs.length === 1) {
    const overview = overviewOf(first);
    yield `# ${text(first.folder.manifest.name)}\n\n${opening(overview)}`;
    yield* table(tableOf(caseColumns(first, overview, grouped), first.folder.rows()));
    return;
  }
  const compared = sideBySide(runs);
  yield `# ${runs.map(({ label }) => text(label)).join(", ")}\n\n${warnings(compared.warnings)}`;
  for (const run of runs) yield `## ${text(run.label)}\n\n${opening(overviewOf(run))}`;
  yield `## Totals\n\n${TOTALS_NOTE}\n\n`;
  yield* table(compared.totals);
  yield "\n## Cases\n\n";
  yield* table(compared.cases);
}

function opening({ headline, details, totals, warnings: own }: Overview): string {
  const list = details.map((detail) => `- ${text(detail)}\n`).join("");
  return `**${headline}**\n\n${warnings(own)}${list && `${list}\n`}${totals}\n\n`;
}

function warnings(messages: readonly string[]): string {
  return messages.map((message) => `> **Warning:** ${text(message)}\n\n`).join("");
}

function* table({ columns, rows }: Table): Generator<string> {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  yield line(columns.map(({ title }) => text(title)));
  yield line(columns.map(({ numeric }) => (numeric ? "--:" : "---")));
  for (const row of rows) yield line(row.map(text));
}

/** Escapes all markup. A colon before a space is safe, since it can begin neither a link nor an emoji. */
function text(value: string): string {
  return printable(value).replace(/[\\`*_[\]<>|&~$!#@{}]|:(?! )/g, (mark) =>
    /[<>&]/.test(mark) ? escapeHtml(mark) : `\\${mark}`,
  );
}
