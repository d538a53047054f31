import type { RunFolder } from "../runs/index.js";

export type ReportFormat = "html" | "csv" | "latex" | "markdown" | "junit";

/** The text of a report, in pieces. Only HTML uses the baseline, and only HTML loads the plotting library. */
export async function renderReport(
  format: ReportFormat,
  folder: RunFolder,
  baseline?: RunFolder,
): Promise<Iterable<string>> {
  return format === "html"
    ? (await import("./html.js")).html(folder, baseline)
    : (await import("./tables.js"))[format](folder);
}
