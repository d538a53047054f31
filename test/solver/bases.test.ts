import fc from "fast-check";
import { expect, test } from "vitest";
import { findBasis } from "../../shared/solver/diophantine/basis.js";
import { BasisCache } from "../../shared/solver/diophantine/cache.js";
import { Completion } from "../../shared/solver/diophantine/completion.js";
import { liftGenerators } from "../../shared/solver/diophantine/project-and-lift.js";
import { degreeCeilings } from "../../shared/solver/diophantine/system.js";
import { Meter } from "../../shared/solver/meter.js";
import { SEEDED } from "../support/arbitraries.js";
import { solve } from "../support/solving.js";

const MAX_STEPS = 50_000;

const SMALL = [0, 0, 0, 1, 1, -1, -1, 2, -2, 3];

const systemsOver = (coefficients) =>
  fc
    .record({
      equationCount: fc.integer({ min: 1, max: 2 }),
      unknownCount: fc.integer({ min: 3, max: 6 }),
      alienCount: fc.nat(2),
    })
    .chain(({ equationCount, unknownCount, alienCount }) => {
      const each = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
      const values = each(fc.constantFrom(...coefficients), 2 * equationCount).filter((all) => all.some(Boolean));
      return fc
        .tuple(
          each(values, unknownCount),
          each(fc.nat(3), unknownCount),
          each(each(fc.constantFrom(0, 0, 1), unknownCount), alienCount),
        )
        .map(([dense, budgets, flags]) => ({
          equationCount,
          coefficients: dense.map((all) => all.flatMap((value, row) => (value === 0 ? [] : [row, value]))),
          budgets: budgets.map((budget, unknown) => (unknown < alienCount ? 0 : budget)),
          conflicts: flags.map((row, alien) => row.with(alien, 1)),
        }));
    });

test.each([
  ["small", SMALL, 1 / 5],
  ["large", [...SMALL, 17, -19], 1 / 10],
])(
  "the completion by rows and lifting find the same generators, with %s coefficients",
  (_, coefficients, richFraction) => {
    let rich = 0;
    fc.assert(
      fc.property(systemsOver(coefficients), (system) => {
        const ceilings = degreeCeilings(system);
        fc.pre(ceilings.every((ceiling) => ceiling >= 0));
        const completion = new Completion(system, ceilings, new Meter());
        fc.pre(completion.run(MAX_STEPS));
        const lifting = liftGenerators(system, system.budgets);
        let progress = lifting.next();
        for (let steps = 0; !progress.done; progress = lifting.next()) {
          steps += progress.value + 1;
          fc.pre(steps < MAX_STEPS);
        }
        expect(progress.value.map(String).sort()).toEqual(completion.basis.generators.map(String).sort());
        if (progress.value.length > 2) rich++;
      }),
      SEEDED,
    );
    expect(rich).toBeGreaterThan(SEEDED.numRuns * richFraction);
  },
);

test.each([
  [16, 17],
  [18, 47],
  [20, 156],
  [22, 720],
])(
  "a dense system at κ = %i has the %i generators that 4ti2 finds, and is not called saturated",
  (kappa, generators) => {
    const { count, pruned } = solve("x + h(x) + h^2(x) =? y + h^3(y)", kappa, { count: true, maxSteps: 2_000_000 });
    expect({ count, isCut: pruned > 0 }).toEqual({ count: String(2n ** BigInt(generators) - 1n), isCut: true });
  },
);

test("a system with too many degrees to write out costs no step of lifting", () => {
  // h(y) + a =? y + x at κ = 1000, with the unknowns a, y and x.
  const system = {
    equationCount: 1,
    coefficients: [
      [0, 1],
      [0, -1, 1, 1],
      [0, -1],
    ],
    budgets: [0, 999, 1000],
    conflicts: [[1, 0, 0]],
  };
  const stepsOf = (work) => {
    let steps = 0;
    work({
      step: (count = 1) => {
        steps += count;
      },
    });
    return steps;
  };
  const alone = stepsOf((meter) => new Completion(system, degreeCeilings(system), meter).run(Infinity));
  expect(stepsOf((meter) => findBasis(system, meter))).toBe(alone);
});

test("a cache keeps systems apart that differ only in their budgets", () => {
  // x = h(y) has the one generator x = h, y = 1, if x may reach degree 1.
  const coefficients = [
    [0, 1],
    [1, -1],
  ];
  const cache = new BasisCache();
  const generatorsAt = (budget) =>
    cache.basisOf({ equationCount: 1, coefficients, budgets: [budget, 0], conflicts: [] }, new Meter()).generators;
  expect([0, 1].map(generatorsAt)).toEqual([[], [[1, 1, 2, 1]]]);
});

test("a system without h is saturated even if lifting ends first", () => {
  const problem = "2*y + 8*u + 9*v =? 7*x + 3*z, 9*x + 4*z + v =? 8*y + 6*u";
  expect(solve(problem, 0, { count: true }).pruned).toBe(0);
});
