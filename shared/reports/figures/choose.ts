import type { RunFolder } from "../../runs/index.js";
import { linesOf } from "../side-by-side.js";
import type { ReportedRun } from "../subject.js";
import type { Figure, PlotName } from "./figure.js";
import { countFigure, type LabelledRows, timeFigure, variablesOf } from "./growth.js";
import { sweepFigure } from "./sweeps.js";
import { BASELINE, cactusFigure, scatterFigure } from "./times.js";

/** The page plots against this many variables at most. */
const MAX_VARIABLES = 3;

/** The figures that some runs have the data for. */
export class Figures {
  /** What counts and times can be plotted against. */
  readonly variables: readonly string[];
  private readonly labelled: readonly LabelledRows[];
  private readonly runs: readonly ReportedRun[];

  constructor(runs: readonly ReportedRun[]) {
    this.runs = runs;
    this.labelled = runs.map(({ label, folder }) => ({ label, rows: [...folder.rows()] }));
    this.variables = variablesOf(this.labelled);
  }

  /** For the page. It leaves out a flat plot, and a further variable that has only two values. */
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

  /** Null if it would have nothing to show. */
  one(plot: PlotName, variable?: string): Figure | null {
    if (plot === "scatter") return this.scatter();
    if (plot === "cactus" || plot === "sweep") return (plot === "cactus" ? cactusFigure : sweepFigure)(this.labelled);
    for (const own of variable === undefined ? this.variables : [variable]) {
      const figure = (plot === "count" ? countFigure : timeFigure)(this.labelled, own);
      if (figure !== null) return figure;
    }
    return null;
  }

  private scatter(): Figure | null {
    const [first, ...rest] = this.runs;
    const isAlone = rest.length === 0;
    if (isAlone && first.baseline === undefined) return null;
    const lines = linesOf(isAlone ? [{ folder: first.baseline as RunFolder }, first] : this.runs);
    const others = (isAlone ? [first] : rest).map(({ label }, index) => ({
      label,
      pairs: lines.flatMap(([older, ...own]) => (older && own[index] ? [[older, own[index]] as const] : [])),
    }));
    return scatterFigure(isAlone ? BASELINE : first.label, others);
  }
}
