import type { ReportedRun } from "../reported-run.js";
import { linesOf } from "../side-by-side.js";
import type { Figure, PlotName, RunRows } from "./figure.js";
import { countFigure, timeFigure, variablesOf } from "./growth.js";
import { sweepFigure } from "./sweeps.js";
import { BASELINE, cactusFigure, scatterFigure } from "./times.js";

/** The page plots against this many variables at most. */
const MAX_VARIABLES = 3;

/** Makes the figures for which the runs have data. */
export class Figures {
  /** What counts and times can be plotted against: "kappa" and the parameters of families. */
  readonly variables: readonly string[];
  private readonly runRows: readonly RunRows[];
  private readonly runs: readonly ReportedRun[];

  constructor(runs: readonly ReportedRun[]) {
    this.runs = runs;
    this.runRows = runs.map(({ label, folder }) => ({ label, rows: [...folder.rows()] }));
    this.variables = variablesOf(this.runRows);
  }

  /** For the HTML page. Flat plots are left out, and so are two-point plots against any variable but the first. */
  all(): Figure[] {
    const variables = this.variables.slice(0, MAX_VARIABLES);
    const hasShape = (figure: Figure | null, isFirst: boolean): boolean => {
      const paths = figure?.series.flatMap((series) => series.paths) ?? [];
      return new Set(paths.flat().map(({ y }) => y)).size > 1 && (isFirst || paths.some((path) => path.length > 2));
    };
    return [
      this.one("sweep"),
      ...variables.flatMap((variable, index) =>
        [this.one("count", variable), this.one("time", variable)].filter((figure) => hasShape(figure, index === 0)),
      ),
      this.one("cactus"),
      this.one("scatter"),
    ].filter((figure) => figure !== null);
  }

  /** Null if the figure would have nothing to show. */
  one(plot: PlotName, variable?: string): Figure | null {
    if (plot === "scatter") return this.scatter();
    if (plot === "cactus" || plot === "sweep") return (plot === "cactus" ? cactusFigure : sweepFigure)(this.runRows);
    for (const own of variable === undefined ? this.variables : [variable]) {
      const figure = (plot === "count" ? countFigure : timeFigure)(this.runRows, own);
      if (figure !== null) return figure;
    }
    return null;
  }

  private scatter(): Figure | null {
    const [first, ...rest] = this.runs;
    const baseline = first.baseline && { label: BASELINE, folder: first.baseline };
    const reference = rest.length > 0 ? first : baseline;
    if (reference === undefined) return null;
    const compared = rest.length > 0 ? rest : [first];
    const lines = linesOf([reference, ...compared]);
    const others = compared.map(({ label }, index) => ({
      label,
      pairs: lines.flatMap(([older, ...own]) => (older && own[index] ? [[older, own[index]] as const] : [])),
    }));
    return scatterFigure(reference.label, others);
  }
}
