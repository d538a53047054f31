import type { FigureFormat, ReportFormat } from "../shared/reports/index.js";

/** Kept apart from the `report` command, so that declaring its flags loads none of the code for reports. */
export const FORMATS_BY_EXTENSION = new Map<string, ReportFormat | FigureFormat>([
  [".html", "html"],
  [".csv", "csv"],
  [".tex", "latex"],
  [".md", "markdown"],
  [".xml", "junit"],
  [".svg", "svg"],
  [".pdf", "pdf"],
]);
