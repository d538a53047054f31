import type { ReportedRun } from "../reported-run.js";
import type { Figure, PlotName, RunRows } from "./figure.js";
import { countFigure, timeFigure, variablesOf } from "./growth.js";
import { sweepFigure } from "./sweeps.js";
import { cactusFigure, scatterFigure } from "./times.js";

/** The page plots against this many variables at most. */
const MAX_VARIABLES = 3;

export function withRows(runs: readonly ReportedRun[]): RunRows[] {
  return runs.map((run) => ({ ...run, rows: [...run.folder.rows()] }));
}

/** For the HTML page. Flat plots are left out, and so are two-point plots against any variable but the first. */
export function allFigures(runs: readonly RunRows[]): Figure[] {
  const variables = variablesOf(runs).slice(0, MAX_VARIABLES);
  const hasShape = (figure: Figure | null, isFirst: boolean): boolean => {
    const paths = figure?.series.flatMap((series) => series.paths) ?? [];
    return new Set(paths.flat().map(({ y }) => y)).size > 1 && (isFirst || paths.some((path) => path.length > 2));
  };
  const growth = variables.flatMap((variable, index) =>
    [countFigure(runs, variable), timeFigure(runs, variable)].filter((figure) => hasShape(figure, index === 0)),
  );
  return [sweepFigure(runs), ...growth, cactusFigure(runs), scatterFigure(runs)].filter((figure) => figure !== null);
}

/** A count or a time is plotted against the first of `variables` that has data. Null if there is nothing to show. */
export function figureOf(runs: readonly RunRows[], plot: PlotName, variables: readonly string[]): Figure | null {
  if (plot === "scatter") return scatterFigure(runs);
  if (plot === "cactus") return cactusFigure(runs);
  if (plot === "sweep") return sweepFigure(runs);
  for (const variable of variables) {
    const figure = (plot === "count" ? countFigure : timeFigure)(runs, variable);
    if (figure !== null) return figure;
  }
  return null;
}
