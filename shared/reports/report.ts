import type { PlotName } from "./figures/figure.js";
import type { ReportedRun } from "./reported-run.js";

/** Each format loads only its own libraries. */
const RENDERERS = {
  html: async () => (await import("./formats/html.js")).html,
  csv: async () => (await import("./formats/csv.js")).csv,
  latex: async () => (await import("./formats/latex.js")).latex,
  markdown: async () => (await import("./formats/markdown.js")).markdown,
  junit: async () => (await import("./formats/junit.js")).junit,
};

export type ReportFormat = keyof typeof RENDERERS;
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

/** The text of a report, in pieces. */
export async function renderReport(format: ReportFormat, runs: readonly ReportedRun[]): Promise<Iterable<string>> {
  const render = await RENDERERS[format]();
  return render(runs);
}

export async function renderFigure(
  format: FigureFormat,
  runs: readonly ReportedRun[],
  plot: PlotName,
  variable?: string,
): Promise<string | Uint8Array> {
  const { figureOf, withRows } = await import("./figures/choose.js");
  const plotted = withRows(runs);
  const variables = (await import("./figures/growth.js")).variablesOf(plotted);
  if (variable !== undefined && !variables.includes(variable))
    throw new NothingToPlot(
      `${variable} does not vary here; the variables that do are: ${variables.join(", ") || "none"}`,
    );
  const figure = figureOf(plotted, plot, variable === undefined ? variables : [variable]);
  if (figure === null) throw new NothingToPlot(`a ${plot} plot needs ${NEEDS[plot]}`);
  if (format === "latex") return (await import("./figures/pgfplots.js")).pgfplots(figure);
  const { drawSvg, svgText } = await import("./figures/svg.js");
  return format === "svg"
    ? `${svgText(drawSvg(figure))}\n`
    : (await import("./figures/pdf.js")).drawPdf(drawSvg(figure));
}
