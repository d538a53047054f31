/** Small problems, each of which turns on one condition that prunes or fails a branch. The engines check each other. */

import { expect, test } from "vitest";
import { AlgebraicSearch } from "../../shared/solver/ach/algebraic/search.js";
import { Budget } from "../../shared/solver/core/budget.js";
import { newCounters } from "../../shared/solver/engine.js";
import { BasisCache } from "../../shared/solver/linear/cache.js";
import { canonicaliserOf, checkerOf, normalised, solve } from "../support/solving.js";

const RULES = { engine: "rules" };

/** Both engines list the same sound unifiers, and counting agrees with them at each κ up to this one. */
function agreed(problem, kappa) {
  const [answer, other] = [solve(problem, kappa), solve(problem, kappa, RULES)];
  const [checker, canonicaliser] = [checkerOf(problem), canonicaliserOf(problem)];
  const texts = ({ unifiers }) => unifiers.map((unifier) => canonicaliser.textOf(unifier)).sort();
  expect(texts(answer)).toEqual(texts(other));
  for (const unifier of [...answer.unifiers, ...other.unifiers]) expect(checker.fault(unifier, kappa)).toBeNull();
  const kappas = Array.from({ length: kappa + 1 }, (_, lower) => lower);
  const counts = kappas.map((lower) => String(other.unifiers.filter(({ height }) => height <= lower).length));
  expect(solve(problem, kappas, { count: true }).counts).toEqual(counts);
  return answer;
}

/** Placing f(z) in y puts z one deeper than any equation shows. */
const deepening = (sum) => `w =? h(y), x + y =? f(z) + a, z + s =? ${sum}`;

test.each([
  ["every cover puts an alien inside itself", "f(y) + y =? z + f(z + a)", 0, 0],
  ["two covers of one leaf are the same unifier", "f(x) + f(y) + x =? u + v + y", 0, 19],
  ["the height comes from a later argument", "x =? h(g(u, h(a)))", 2, 1],
  ["an alien raises the height of what is inside it", deepening("h(a) + r"), 2, 4],
])("the engines agree where %s", (_, problem, kappa, count) => {
  expect(Number(agreed(problem, kappa).count)).toBe(count);
});

test("an h inside an alien pushes the variable under it deeper still", () => {
  expect(agreed("w =? h(y), x + y =? f(h(z)) + a, z + s =? h(a) + r", 2).pruned).toBeGreaterThan(0);
});

test.each([
  ["an alien that is too high for one of its places", "w =? h(x), x + y =? f(h(a)) + u", 1],
  ["the only basis element of some unknown", "f(x) + h(f(z)) + z =? h(a) + h(x) + y", 1],
  ["an alien that is pushed deeper by another", deepening("h(a) + a"), 1],
  ["an optional element whose variable is pushed deeper by an alien", deepening("h(v) + a"), 1],
])("pruning %s is counted, since a larger κ has more unifiers", (_, problem, kappa) => {
  const answer = agreed(problem, kappa);
  expect(Number(agreed(problem, kappa + 1).count)).toBeGreaterThan(Number(answer.count));
  expect(answer.pruned).toBeGreaterThan(0);
});

test.each([
  ["a variable inside itself", "x =? f(x)", 0],
  ["an alien in a variable that it contains", "z + x =? f(h(h(x)))", 3],
  ["a variable that no alien is left to fill", deepening("h(y) + r"), 1],
  ["a lowest degree on one side only", "3*h(x) =? f(4*y) + x", 0],
  ["a highest degree on one side only", "3*h(u) =? x + h(h(u))", 0],
  ["a side with more summands at every size", "2*h(x) + y =? x + h(y)", 0],
  ["an alien that is a multiple of a variable", "3*h(x) =? h(f(h(y))), y =? h(h(z))", 0],
  ["a degree above its ceiling", "z + h(z) =? y + b", 3],
  ["a sum over its maxDegree that is reducible", "2*z + h(h(z)) =? 2*y + 2*b", 3],
  ["a pair of aliens at different degrees", "h(f(v)) + h(f(x)) =? h(u) + f(h(y)), y + f(y) =? y + u", 1],
])("%s fails and is not pruned, so the answer is saturated", (_, problem, kappa) => {
  const answer = agreed(problem, kappa);
  expect(answer.pruned).toBe(0);
  expect(solve(problem, kappa + 2, RULES).count).toBe(answer.count);
});

function start(text, kappa) {
  const context = { kappa, budget: new Budget(), counters: newCounters(), bases: new BasisCache() };
  return new AlgebraicSearch({ ...context, problem: normalised(text) }).start();
}

test.each([
  ["there is only one", "f(z) + y =? x + 2*z"],
  ["one is inside the other", "f(f(x)) + f(x) + x =? u + v"],
  ["both are ground", "f(a) + f(b) + g(x, x) + x =? 2*u + v"],
  ["being equal has failed", "2*v + f(v) + x =? f(3*w) + w"],
])("unifiers are streamed when no two aliens can be equal, because %s", (_, problem) => {
  expect(start(problem, 0).minimal).toBe(true);
  agreed(problem, 0);
});

test.each([["an unknown is in no basis element", "f(y) =? 2*x + y"]])(
  "nothing is left to search when %s",
  (_, problem) => {
    expect(start(problem, 3).branches).toEqual([]);
    expect(agreed(problem, 3).count).toBe("0");
  },
);

test("an alien that reaches a variable from two sources is printed once", () => {
  const { unifiers } = agreed("v + a + y =? z, y + w =? v + a", 0);
  const values = unifiers.map(({ unifier }) => unifier.z);
  expect(values.filter((value) => value.match(/a/g).length > 1)).toEqual([]);
  expect(values).toContainEqual(expect.stringContaining("2*a"));
});

test("in the rules, a free symbol clashes with h", () => {
  expect(solve("f(x) =? h(y)", 1, RULES)).toMatchObject({ count: "0", pruned: 0, rules: { Clash: 1 } });
});

test("AC Unification gives a constant no sum, so no branch is left to clash", () => {
  expect(solve("x + y =? a + z", 0, RULES)).toMatchObject({ count: "4", branches: 4 });
});
