/** What people read about a run: summaries, tables, figures and the page. */
export { comparisonLines } from "./changes.js";
export { closingLines, type FinishedRun } from "./closing.js";
export { type ReportFormat, renderReport } from "./report.js";
export { shellWord } from "./shell.js";
export { Summary } from "./summary.js";
export { type TableColumn, tabulate } from "./text-table.js";
