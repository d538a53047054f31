import type { PlotName } from "./figures/figure.js";
import type { ReportedRun } from "./subject.js";

export type ReportFormat = "html" | "csv" | "latex" | "markdown" | "junit";
export type FigureFormat = "svg" | "pdf" | "latex";

/** The runs have no data for the figure that was asked for. */
export class NothingToPlot extends Error {}

const NEEDS: Readonly<Record<PlotName, string>> = {
  count: "a sweep or a family with counts above 0",
  time: "a family, or a sweep in which each κ has a time of its own, as with --repeat",
  cactus: "two answered cases",
  scatter: "a baseline or a second run, with some of the same cases",
  sweep: "a problem that was run at several κ",
};

/** The text of a report, in pieces. Each format loads only its own libraries. */
export async function renderReport(format: ReportFormat, runs: readonly ReportedRun[]): Promise<Iterable<string>> {
  switch (format) {
    case "html":
      return (await import("./formats/html.js")).html(runs);
    case "csv":
      return (await import("./formats/csv.js")).csv(runs);
    case "latex":
      return (await import("./formats/latex.js")).latex(runs);
    case "markdown":
      return (await import("./formats/markdown.js")).markdown(runs);
    case "junit":
      return (await import("./formats/junit.js")).junit(runs);
  }
}

export async function renderFigure(
  format: FigureFormat,
  runs: readonly ReportedRun[],
  plot: PlotName,
  variable?: string,
): Promise<string | Uint8Array> {
  const figures = new (await import("./figures/choose.js")).Figures(runs);
  if (variable !== undefined && !figures.variables.includes(variable))
    throw new NothingToPlot(`${variable} does not vary here; what does: ${figures.variables.join(", ") || "nothing"}`);
  const figure = figures.one(plot, variable);
  if (figure === null) throw new NothingToPlot(`a ${plot} plot needs ${NEEDS[plot]}`);
  if (format === "latex") return (await import("./figures/pgfplots.js")).pgfplots(figure);
  const { drawSvg, svgText } = await import("./figures/svg.js");
  return format === "svg"
    ? `${svgText(drawSvg(figure))}\n`
    : (await import("./figures/pdf.js")).drawPdf(drawSvg(figure));
}
