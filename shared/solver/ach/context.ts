import type { SearchContext } from "../engine.js";
import type { AchProblem } from "./problem.js";

/** What a search of either ACh engine works with. It has the problem's term bank to itself. */
export type AchContext = SearchContext<AchProblem>;
