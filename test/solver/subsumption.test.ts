import fc from "fast-check";
import { expect, test } from "vitest";
import { BasisCache, Budget, LineBuffer, Search } from "../../shared/solver/index.js";
import { runStage } from "../../shared/sweeps/index.js";
import {
  accidentallyEqual,
  needlesslyEqual,
  overlapping,
  problems,
  SEEDED,
  showProblem,
} from "../support/arbitraries.js";
import { parse, plainStage, solve, solved } from "../support/solving.js";

const hostWith = (budget = new Budget()) => ({ clock: { budget, cpuMs: 0, wallMs: 0 }, bases: new BasisCache() });

/** Hands on each line as soon as it is printed. */
const linesTo = (take) => ({ format: "jsonl", lines: new LineBuffer((chunk) => take(`${Buffer.from(chunk)}`), 1) });

/** Holds every candidate, and then minimises them all together. */
function minimised(problem, kappa) {
  const lines = [""];
  const output = linesTo((line) => lines.push(line.trimEnd()));
  const search = new Search(
    { problem: parse(problem), kappas: [kappa], engine: "algebraic" },
    {
      budget: new Budget(),
      bases: new BasisCache(),
      listing: { limit: Infinity, output, printedUpTo: -1 },
      streams: false,
    },
  );
  search.explore(search.start());
  search.minimise();
  search.listMinimalSet();
  return lines.sort();
}

test.each(Object.entries({ needlesslyEqual, accidentallyEqual, overlapping, problems }))(
  "on %s problems, the subsumption check keeps the same lines as minimising, however the search is split",
  (_, arbitrary) => {
    let rich = 0;
    fc.assert(
      fc.property(arbitrary, fc.nat(2), fc.integer({ min: 1, max: 5 }), (equations, kappa, ways) => {
        const problem = showProblem(equations);
        const { lines } = solved(problem, kappa, { ways, pauseEvery: 200 * ways, maxSteps: 100_000 });
        expect(lines).toEqual(minimised(problem, kappa));
        if (lines.length > 2) rich++;
      }),
      SEEDED,
    );
    expect(rich).toBeGreaterThan(SEEDED.numRuns / 20);
  },
);

test.each([
  ["equal aliens that trade places", "x + y =? f(u) + f(v), u + w =? a + b, v + z =? a + b"],
  ["equal aliens that a more general unifier keeps apart", "2*x + y =? f(u) + f(v) + 2*a"],
  ["a cover that breaks its own assumption", "f(u) + x =? f(v) + y, u + w =? a + b, v + z =? a + b"],
  ["aliens under another", "g(f(x1) + f(x2) + u) =? g(f(y1) + f(y2) + v)"],
  ["a class that h moves", "h(x) + y + f(u) =? x + h(f(v)) + f(w) + z"],
])("with %s, both engines have one count", (_, problem) => {
  expect(solve(problem, 1).count).toBe(solve(problem, 1, { engine: "rules" }).count);
});

test("the first unifiers of a vast overlapping problem come after few steps", () => {
  const side = (name) => Array.from({ length: 9 }, (_, i) => `f(${name}${i})`).join(" + ");
  const budget = new Budget();
  const steps = [];
  const enough = new Error("enough");
  const output = linesTo(() => {
    if (steps.push(budget.steps) === 20) throw enough;
  });
  const problem = parse(`${side("x")} + u =? ${side("y")} + v`);
  expect(() => runStage(plainStage([0]), problem, { ...hostWith(budget), output })).toThrow(enough);
  expect(steps.at(-1)).toBeLessThan(200_000);
});

test.each([
  "f(x1) + x2 + x3 + x4 =? x1 + y2 + y3 + a + b",
  "h(f(x)) + y + h(z) + u =? h(x) + v + w + a",
  "f(h(x)) + g(y, z) + h(u) + z + t =? h(x) + y + v + h(w)",
  "f(x) + h(y) + z + t =? x + y + u",
])("%s is counted without listing, and as listing counts it", (problem) => {
  const kappas = [0, 1, 2, 3];
  const { counts, heights, pruned } = runStage(plainStage(kappas, { count: true }), parse(problem), hostWith()).result;
  const listed = solve(problem, kappas);
  expect([counts, heights, pruned > 0]).toEqual([listed.counts, [], listed.pruned > 0]);
});
