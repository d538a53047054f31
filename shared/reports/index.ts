/** What people read about a run: summaries, tables, figures and the page. */
export { type ReportFormat, renderReport } from "./report.js";
export { Summary } from "./summary.js";
export { type TableColumn, tabulate } from "./text-table.js";
