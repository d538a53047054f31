import fc from "fast-check";
import { Watch } from "../../shared/host/index.js";
import { Budget } from "../../shared/solver/core/budget.js";
import {
  addFindings,
  asLines,
  BasisCache,
  countsByHeight,
  LineBuffer,
  match,
  NO_FINDINGS,
  parseProblem,
  solve as solveSlice,
  termReader,
} from "../../shared/solver/index.js";
import { jsonLines } from "./files.js";

const viaJson = (value) => JSON.parse(JSON.stringify(value));

/**
 * Solves in this process as a cluster would: shares and candidates travel as JSON. `pauseEvery` is in
 * steps, and `maxSteps` gives up with null, so that nothing depends on a clock.
 */
export function solve(problem, kappa, options = {}) {
  const {
    engine = "algebraic",
    ways = 1,
    pauseEvery = Infinity,
    maxSteps = Infinity,
    count = false,
    vars,
    trace,
  } = options;
  const task = { problem, vars, kappas: [kappa].flat(), engine };
  const chunks = [];
  const lines = new LineBuffer((chunk) => chunks.push(Buffer.from(chunk)));
  const goal = count ? { kind: "count" } : { kind: "list", limit: Infinity, output: asLines("jsonl", lines) };
  const interval = Math.min(pauseEvery, 256);
  const tooLong = new Error("too many steps");
  let steps = 0;
  const slice = (work) => {
    const clock = new Watch({ cpuMs: Infinity, memoryBytes: Infinity });
    clock.budget = new Budget(() => {
      steps += interval;
      if (steps > maxSteps) throw tooLong;
      return pauseEvery < Infinity;
    }, interval);
    return solveSlice(task, goal, { clock, bases: new BasisCache(), trace }, work);
  };
  let findings = NO_FINDINGS;
  let slices = 0;
  const candidates = [];
  try {
    for (const waiting = [{ kind: "whole", ways }]; waiting.length > 0; slices++) {
      const result = slice(waiting.pop());
      findings = addFindings(findings, result.findings);
      for (const share of result.shares) waiting.push({ kind: "share", share: viaJson(share) });
      if (result.candidates !== null) candidates.push(viaJson(result.candidates));
    }
    if (candidates.length > 0) findings = addFindings(findings, slice({ kind: "merge", candidates }).findings);
  } catch (error) {
    if (error === tooLong) return null;
    throw error;
  }
  lines.flush();
  const text = Buffer.concat(chunks).toString();
  const counts = findings.counts ?? countsByHeight(findings.heights, task.kappas);
  return {
    ...findings,
    counts,
    count: counts.at(-1),
    slices,
    unifiers: jsonLines(text),
    lines: text.split("\n").sort(),
  };
}

/** In a property: a problem that is too large for a quick test is discarded, by steps and not by time. */
export function solved(problem, kappa, options) {
  const answer = solve(problem, kappa, { maxSteps: 20_000, ...options });
  fc.pre(answer !== null);
  return answer;
}

/** Returns a test, by ACh matching, of whether one set of bindings is an instance of another. */
export function instanceTest(text) {
  const problem = parseProblem(text);
  const read = termReader(problem);
  const names = problem.signature.names().variables;
  const terms = (bindings) => names.map((name) => read(bindings[name]));
  return (specific, general) => match(problem.bank, terms(general), terms(specific)) !== null;
}
