/** What people read about a run: summaries, tables, figures and the HTML page. */
export { comparisonLines } from "./changes.js";
export { closingLines, type FinishedRun } from "./closing.js";
export type { PlotName } from "./figures/figure.js";
export { type FigureFormat, NothingToPlot, type ReportFormat, renderFigure, renderReport } from "./report.js";
export { type ReportedRun, reportedRuns } from "./reported-run.js";
export { Summary } from "./summary.js";
export type { TableColumn } from "./table.js";
export { tabulate } from "./text-table.js";
