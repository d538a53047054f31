/** What people read about a run: summaries, tables, figures and the page. */
export { comparisonLines } from "./changes.js";
export { closingLines, type FinishedRun } from "./closing.js";
export type { PlotName } from "./figures/figure.js";
export { type FigureFormat, NothingToPlot, type ReportFormat, renderFigure, renderReport } from "./report.js";
export { shellWord } from "./shell.js";
export { type ReportedRun, reportedRuns } from "./subject.js";
export { Summary } from "./summary.js";
export { type TableColumn, tabulate } from "./text-table.js";
