import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseKappas } from "../../shared/options/index.js";
import { kappas, problems, SEEDED, showProblem } from "../support/arbitraries.js";
import { jsonLines, ROOT } from "../support/files.js";
import { canonicaliserOf, solve, solved } from "../support/solving.js";

const RULES = { engine: "rules" };

function canonical(problem, { unifiers }) {
  const canonicaliser = canonicaliserOf(problem);
  return unifiers.map((unifier) => `${unifier.height}: ${canonicaliser.textOf(unifier)}`).sort();
}

function traced(problem, kappa, maxSteps = Infinity) {
  const events = [];
  const answer = solve(problem, kappa, { ...RULES, trace: { maxSteps, emit: (event) => events.push(event) } });
  return { ...answer, events, fired: events.flatMap(({ rule }) => rule ?? []) };
}

test.each(["examples", "traps"])("the rules give the known count at each κ of %s", (name) => {
  for (const entry of jsonLines(readFileSync(join(ROOT, `jobs/regression/${name}.jsonl`), "utf8"))) {
    const counts = parseKappas(entry.kappa).map((kappa) => Number(solve(entry.problem, kappa, RULES).count));
    expect({ id: entry.id, counts }).toEqual({ id: entry.id, counts: Object.values(entry.expect) });
  }
});

test("both engines give the same set, however the rules are split", () => {
  let rich = 0;
  fc.assert(
    fc.property(
      problems,
      kappas,
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 1, max: 500 }),
      (equations, kappa, ways, pauseEvery) => {
        const problem = showProblem(equations);
        const whole = solved(problem, kappa, { ...RULES, maxSteps: 60_000 });
        expect(canonical(problem, whole)).toEqual(canonical(problem, solved(problem, kappa, { maxSteps: 200_000 })));
        const { lines, branches, pruned, candidates, rules } = solve(problem, kappa, { ...RULES, ways, pauseEvery });
        expect(whole).toMatchObject({ lines, branches, pruned, candidates, rules });
        if (pruned === 0)
          expect(solved(problem, kappa + 3, { count: true, maxSteps: 200_000 }).count).toBe(whole.count);
        if (whole.unifiers.length > 1) rich++;
      },
    ),
    SEEDED,
  );
  expect(rich).toBeGreaterThan(SEEDED.numRuns / 10);
});

test("canonical texts differ exactly when unifiers differ by more than renaming and ACh", () => {
  const canonicaliser = canonicaliserOf("x + f(y) =? z");
  const textOf = (x, y) => canonicaliser.textOf({ unifier: { x, y, z: `${x} + f(${y})` } });
  expect(textOf("h(_1 + _2)", "_2")).toBe(textOf("h(_1) + h(_7)", "_1"));
  expect(textOf("h(_1 + _2)", "_2")).not.toBe(textOf("h(_1) + _2", "_2"));
});

describe("the trace of", () => {
  test("the Splitting example splits twice", () => {
    const { fired, events, rules } = traced("h(h(x)) =? y1 + y2", 2);
    expect(rules.Splitting).toBe(2);
    expect(events[fired.indexOf("Splitting")].equations).toEqual(
      expect.arrayContaining(["v2 =? v3 + v4", "y1 =? h(v3)", "y2 =? h(v4)"]),
    );
    expect(events.at(-1)).toMatchObject({
      event: "success",
      solution: { x: "v5 + v6", y1: "h(h(v5))", y2: "h(h(v6))" },
    });
  });

  test.each([
    ["Clash", "f(x, y) =? g(h(z))", "`v1` cannot be both `f(x, y)` and `g(v2)`", 0],
    ["Occur Check", "x =? y, y =? z + x", "`y` occurs inside itself, by `y =? z + y`", 0],
    ["Occur Check", "h(y) =? x, y =? h(x)", "`x` occurs inside itself, by `x =? h(y), y =? h(x)`", 0],
    ["Bound Check", "h(y) =? y + x", "`v4` has h-depth 3, above the bound 2", 1],
    ["AC Unification", "x + x =? a + b", expect.stringMatching(/no AC unifier/), 0],
  ])("a failure by %s in %s ends with its reason", (rule, problem, reason, pruned) => {
    const answer = traced(problem, 2);
    expect(answer.events.at(-1)).toEqual({ event: "failure", branch: [], rule, reason });
    expect(answer).toMatchObject({ count: "0", pruned });
  });

  test("the AC example has one branch for each of its seven unifiers", () => {
    const { events, rules, candidates } = traced("x + y =? z + y1, x1 =? x2", 0);
    const branches = events
      .filter(({ event }) => event === "branch")
      .map(({ branch, last }) => `${branch}${last ? "!" : ""}`);
    expect(branches.join(" ")).toBe("1 2 3 4 5 6 7!");
    expect([rules["AC Unification"], candidates]).toEqual([1, 7]);
  });

  test("a long derivation has one cut event, and a complete answer", () => {
    const { events, fired, count } = traced("x + y =? z + w", 0, 5);
    expect(fired).toHaveLength(5);
    expect(events.filter(({ event }) => event === "cut")).toEqual([events.at(-1)]);
    expect(count).toBe("7");
  });

  test("a problem that uses v1 has no second v1", () => {
    expect(traced("f(v1) =? f(a)", 0).events[1].equations).toContain("v2 =? f(v1)");
  });
});

test.each([
  ["x =? f(a + y)", 0, "1", "Flatten Under f"],
  ["x =? h(f(h(y)))", 1, "0", "Update f"],
  ["f(x) =? f(a)", 0, "1", "Decomposition"],
  ["h(x) + a =? y + z + a", 1, "1", "Splitting"],
  ["y =? h(u + v + h(z))", 1, "0", "Update Right +"],
  ["y =? h(x), x + a =? z + a, z =? h(w)", 1, "0", "Bound Check"],
  ["h(x) =? h(x)", 0, "0", "Trivial"],
  ["h(x) =? y", 1, "1", "Orient"],
])("%s at κ = %i has count %s, by way of %s", (problem, kappa, count, rule) => {
  expect(traced(problem, kappa)).toMatchObject({ count, fired: expect.arrayContaining([rule]) });
});
