import fc from "fast-check";
import { expect, test } from "vitest";
import { height, substitute } from "../../shared/solver/ach/terms/fold.js";
import { kappas, planted, problems, SEEDED, showProblem } from "../support/arbitraries.js";
import { checkerOf, instanceTest, normalised, solve, solved, termReader } from "../support/solving.js";

/** A property that only met empty answers has shown nothing, so enough answers must have several unifiers. */
function check(arbitraries, property) {
  let rich = 0;
  fc.assert(
    fc.property(...arbitraries, (...values) => {
      if (Number(property(...values).count) > 1) rich++;
    }),
    SEEDED,
  );
  expect(rich).toBeGreaterThan(SEEDED.numRuns / 10);
}

test("every unifier is sound and within κ", () => {
  check([problems, kappas], (equations, kappa) => {
    const problem = showProblem(equations);
    const answer = solved(problem, kappa);
    const checker = checkerOf(problem);
    expect(answer.unifiers.map((unifier) => checker.fault(unifier, kappa)).filter(Boolean)).toEqual([]);
    expect(answer.unifiers).toHaveLength(Number(answer.count));
    return answer;
  });
});

test("a planted solution is an instance of some unifier, at the least κ that admits it", () => {
  check([planted], ({ equations, solution }) => {
    const text = showProblem(equations);
    // A symbol may be hidden everywhere, so the solution is read against a problem that has them all.
    const padded = `${text}, g(f(a), b) =? g(f(a), b)`;
    const whole = normalised(padded);
    const read = termReader(whole);
    const values = new Map(whole.variables.map((atom) => [atom, read(solution[whole.bank.nameOf(atom)])]));
    const kappa = height(
      whole.bank,
      substitute(
        whole.bank,
        whole.equations.map(({ left }) => left),
        values,
      ),
    );
    const answer = solved(text, kappa);
    const isInstance = instanceTest(padded);
    expect(answer.unifiers.some(({ unifier }) => isInstance(solution, unifier))).toBe(true);
    return answer;
  });
});

test("no unifier is an instance of another", () => {
  check([problems, kappas], (equations, kappa) => {
    const problem = showProblem(equations);
    const answer = solved(problem, kappa);
    fc.pre(answer.unifiers.length <= 30);
    const isInstance = instanceTest(problem);
    for (const a of answer.unifiers) {
      expect(answer.unifiers.filter((b) => isInstance(a.unifier, b.unifier))).toEqual([a]);
    }
    return answer;
  });
});

test("reordering and renaming leave the answer as it is", () => {
  const mirror = (tree) => {
    if (typeof tree === "string") return tree;
    const args = tree.slice(1).map(mirror);
    return [tree[0], ...(tree[0] === "+" ? args.reverse() : args)];
  };
  const rename = (name) => (name === "a" || name === "b" ? name : `Other_${name}`);
  check([problems, kappas], (equations, kappa) => {
    const problem = showProblem(equations);
    const answer = solved(problem, kappa);
    const mirrored = equations.map((sides) => sides.map(mirror).reverse()).reverse();
    const other = solved(showProblem(mirrored, rename), kappa, { maxSteps: 200_000 });
    expect(other.count).toBe(answer.count);
    const isInstance = instanceTest(problem);
    for (const { unifier } of other.unifiers.slice(0, 10)) {
      const bindings = Object.fromEntries(Object.entries(unifier).map(([name, value]) => [name.slice(6), value]));
      expect(answer.unifiers.some((u) => isInstance(bindings, u.unifier) && isInstance(u.unifier, bindings))).toBe(
        true,
      );
    }
    return answer;
  });
});

test("any splitting gives the same lines and the same counters", () => {
  check(
    [problems, kappas, fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 60 })],
    (equations, kappa, ways, pauseEvery) => {
      const answer = solved(showProblem(equations), kappa);
      const { lines, count, branches, pruned } = solve(showProblem(equations), kappa, { ways, pauseEvery });
      expect(answer).toMatchObject({ lines, count, branches, pruned });
      return answer;
    },
  );
});

test("counting a sweep agrees with listing at each κ", () => {
  check([problems], (equations) => {
    const problem = showProblem(equations);
    const answer = solved(problem, 3);
    const listed = [0, 1, 2].map((kappa) => solve(problem, kappa).count);
    expect(solve(problem, [0, 1, 2, 3], { count: true }).counts).toEqual([...listed, answer.count]);
    return answer;
  });
});

test("where nothing was pruned, a larger κ adds no unifier", () => {
  check([problems, kappas], (equations, kappa) => {
    const answer = solved(showProblem(equations), kappa);
    if (answer.pruned === 0)
      expect(solved(showProblem(equations), kappa + 4, { count: true, maxSteps: 200_000 }).count).toBe(answer.count);
    return answer;
  });
});
