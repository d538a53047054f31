import type { Budget } from "../../core/budget.js";
import type { PrintedUnifier } from "../../output/formats.js";
import { LineBuffer } from "../../output/line-buffer.js";
import type { AchProblem } from "../problem.js";
import type { Unifier } from "../unifiers/unifier.js";
import { UnifierWriter } from "./writer.js";

const UTF8 = new TextDecoder();

/** Returns a function that prints a unifier as an object. It reads the unifier's line of JSON, so the two agree. */
export function objectPrinter(problem: AchProblem, budget: Budget): (unifier: Unifier) => PrintedUnifier {
  let line = "";
  const lines = new LineBuffer((chunk) => {
    line = UTF8.decode(chunk);
  });
  const writer = new UnifierWriter(problem, "jsonl", lines, budget);
  return (unifier) => {
    writer.accept(unifier);
    lines.flush();
    return JSON.parse(line);
  };
}
