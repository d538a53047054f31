import fc from "fast-check";
import { expect, test } from "vitest";
import { askZ3 } from "../../dist/shared/host/index.js";
import { Watch } from "../../shared/host/index.js";
import { unifierCheckFor } from "../../shared/notation/index.js";
import { DEFAULT_CASE_OPTIONS } from "../../shared/options/index.js";
import { witnessOf } from "../../shared/solver/ach/witness.js";
import { addDecisions, startingAt, UNDECIDED } from "../../shared/solver/deciding/decision.js";
import { arithmeticProbe, searchProbe } from "../../shared/solver/deciding/probes.js";
import { BasisCache, Budget, decide, ENGINES, heightOf, Interrupt } from "../../shared/solver/index.js";
import { advance, nextStage, runStage } from "../../shared/sweeps/index.js";
import { kappas, planted, problems, SEEDED, showProblem } from "../support/arbitraries.js";
import { DENSE_NO } from "../support/problems.js";
import { checkerOf, normalised, parse, solved } from "../support/solving.js";

const hostWith = (arithmetic = askZ3) => ({
  clock: new Watch({ cpuMs: Infinity, memoryBytes: 2 ** 32 }),
  bases: new BasisCache(),
  arithmetic,
});

const DECIDE = { ...DEFAULT_CASE_OPTIONS, decide: true };

function decided(problem, kappa, host = hostWith()) {
  const stage = nextStage({ engine: "algebraic", kappas: [kappa] }, { ...DECIDE, isAnswerOnly: true });
  return runStage(stage, parse(problem), host).result.decision;
}

function probeByArithmetic(text, kappa, level, host) {
  const problem = parse(text);
  return arithmeticProbe(ENGINES.algebraic.formulasFor(problem), host, unifierCheckFor(problem))(kappa, level);
}

/** The reasons of all the tests that refute it. */
function refutationsOf(text) {
  const { clock } = hostWith();
  return ENGINES.algebraic
    .formulasFor(parse(text))
    .refutations.filter(
      ({ formula }) => askZ3({ formula: formula(clock.budget), unknowns: [], level: 0 }, clock) === "none",
    )
    .map(({ reason }) => reason);
}

test.each([
  ["w + w =? h(y) + b + y", /number of summands/],
  ["2*h(x) =? x + y", /weight by 1\/2/],
  ["2*y + h^3(a) + h(x) =? h^3(x) + x + b", /modulo 7/],
  ["h(y) =? x + h(a) + h(x), h^2(z) + z =? h(y) + y", /modulo 4/],
  ["x + b =? f(x) + y, y + a =? f(z) + a + b, x =? z", /number of summands/],
])("%s is refuted by %s", (problem, reason) => {
  expect(refutationsOf(problem)).toContainEqual(expect.stringMatching(reason));
});

test.each(["x =? h(a)", "x =? h^7(a), y =? h^7(x)", "h(x) + a =? x + h^80(a)"])("no test refutes %s", (problem) => {
  expect(refutationsOf(problem)).toEqual([]);
});

test.each([
  ["a variable inside its own summand", "x + y =? f(x) + f(y) + z", 5, false],
  ["two variables inside each other", "x + a =? f(y) + u, y + b =? f(x) + v, u + v =? a + b", 5, false],
  ["an alien that grows with its variable", "x + a =? f(y) + u, h^2(x) + h(y) =? z + h^3(b), u =? a", 3, false],
  ["the same, with room", "x + a =? f(y) + u, h^2(x) + h(y) =? z + h^3(b), u =? a", 4, true],
  ["aliens that must be equal", "f(x) + f(y) =? 2*z, x + a =? b + u, y =? b", 0, true],
  ["aliens that cannot be", "f(x) + f(h(x)) =? 2*z", 5, false],
  ["an alien that is equal to a ground one", "f(x) =? f(a)", 0, true],
  ["aliens with different symbols", "f(x) =? k(x)", 0, false],
  ["a variable under h inside an alien", "x =? f(h(y)), y =? h(a), z =? h(x)", 2, false],
  ["a variable under h inside a nested alien", "x =? f(h(k(y))), y =? h(a), z =? h(x)", 2, false],
  ["a high alien inside another", "x =? f(k(h(a))), z =? h(x)", 1, false],
  ["a value whose summand is under h", "x =? f(y), y =? h(a), z =? h(x)", 1, false],
  ["a variable under h in a summand that cancels", "h(x) + x =? h(x) + f(y), y =? h(a)", 1, false],
  ["one alien against two", "f(x) + f(y) =? f(z)", 0, false],
  ["no constant to build from", "f(x) + y =? z + z", 0, true],
])("arithmetic is right about %s", (_, problem, kappa, isUnifiable) => {
  expect(solved(problem, kappa, { count: true }).count !== "0").toBe(isUnifiable);
  expect("witness" in probeByArithmetic(problem, kappa, 1, hostWith())).toBe(isUnifiable);
});

test.each(["x + y =? u + v", "x =? f(x)", "h(x) + a =? x + h^25(a)"])("%s is decided with no arithmetic", (problem) => {
  let calls = 0;
  const { someAt, refutation } = decided(
    problem,
    100,
    hostWith(() => ++calls && "unknown"),
  );
  expect([someAt !== null || refutation !== null, calls]).toEqual([true, 0]);
});

test("a solution that is no unifier never becomes a witness", () => {
  const liar = ({ unknowns }) => new Map(unknowns.map((name) => [name, 1n]));
  const problem = "x + h(x) =? y + h^2(y) + a";
  expect(() => probeByArithmetic(problem, 3, 0, hostWith(liar))).toThrow(/failed its check/);
});

test("what Z3 says after a command that failed is no answer", () => {
  const query = { formula: "(assert nonsense)(assert false)", unknowns: [], level: 0 };
  expect(() => askZ3(query, hostWith().clock)).toThrow(/Z3 failed/);
});

/** Decides κ = 0..30 as a worker does, in stages that pause after `pauseAfterMs`. */
function swept(problem, pauseAfterMs) {
  const stages = [];
  for (let sweep = { kappas: Array.from({ length: 31 }, (_, kappa) => kappa), engine: "algebraic" }; sweep !== null; ) {
    const { result } = runStage({ ...nextStage(sweep, DECIDE), pauseAfterMs }, parse(problem), hostWith());
    const { answers, rest } = advance(sweep, DECIDE, result);
    stages.push(answers);
    sweep = rest;
  }
  return stages;
}

test.each([
  "x + h^2(x) + a =? 2*y + h^3(y) + h^3(z)",
  "h^3(z) + 3*z + y =? h^2(x) + h^2(y) + h(z) + h^3(y)",
  "h^3(x) + f(u) =? x + y, h^8(z) + f(u) =? z + y",
  "h^3(x) + b =? x + y, h^13(z) + b =? z + y, u + h(u) + h^2(u) =? w + h^3(w) + v",
])("with pauses, %s gets a row from each stage, and the answers of one solve", (problem) => {
  const fields = ({ kappa, unifiable, stop, saturated, witness }) => [
    kappa,
    unifiable,
    stop,
    saturated,
    witness?.height,
  ];
  const [stages, whole] = [swept(problem, 0), swept(problem, Infinity)];
  expect(stages.flat().map(fields)).toEqual(whole.flat().map(fields));
  expect([whole.length, stages.length > 1, stages.every((rows) => rows.length > 0)]).toEqual([1, true, true]);
});

test("no row is saved before the tests for every κ have had their turn", () => {
  expect(swept(DENSE_NO, 0)).toMatchObject([Array(31).fill({ unifiable: false, saturated: true })]);
});

test("adding to a decision keeps the strongest of each thing proved, in either order", () => {
  const strong = { noneBelow: 3, someAt: 4, witness: { height: 4 }, refutation: null };
  const weak = { noneBelow: 1, someAt: 6, witness: { height: 6 }, refutation: null };
  expect([addDecisions(strong, weak), addDecisions(weak, strong)]).toEqual([strong, strong]);
  expect(addDecisions({ ...UNDECIDED, refutation: "parity" }, { noneBelow: 2 }).refutation).toBe("parity");
});

/** `y` is pushed under two h, so the least κ is 2, which is above the height of the problem. */
const LEAST_TWO = "x =? h(y), y =? h(a)";

function probeBySearch(text, kappa, budget = new Budget()) {
  const problem = parse(text);
  const host = { clock: { budget }, bases: new BasisCache() };
  return searchProbe({ problem, engine: "algebraic" }, host, unifierCheckFor(problem))(kappa, 0);
}

test("a no from either probe says nothing about the next κ", () => {
  expect(probeBySearch(LEAST_TWO, 1)).toEqual({ noneBelow: 2 });
  expect(probeByArithmetic(LEAST_TWO, 1, 0, hostWith())).toEqual({ noneBelow: 2 });
});

test("a search that runs out of steps, or is paused, proves nothing", () => {
  expect(probeBySearch(DENSE_NO, 1000)).toBeNull();
  const branching = "f(x) + f(y) + f(z) =? f(u) + f(v) + f(w)";
  expect(probeBySearch(branching, 0, new Budget(() => true, 1))).toBeNull();
});

test("a probe that has found a unifier does not leave the budget paused", () => {
  const budget = new Budget();
  expect(probeBySearch("x + y =? u + v", 0, budget)).toMatchObject({ someAt: 0 });
  expect(budget.paused).toBe(false);
});

test("arithmetic that gives up, or whose formula takes too many steps to write, proves nothing", () => {
  expect(
    probeByArithmetic(
      LEAST_TWO,
      2,
      0,
      hostWith(() => "unknown"),
    ),
  ).toBeNull();
  expect(
    probeByArithmetic(
      LEAST_TWO,
      100_000,
      0,
      hostWith(() => "none"),
    ),
  ).toBeNull();
});

test("a solution that is a unifier, but too high, is an error", () => {
  const highestOnly = ({ unknowns }) =>
    new Map(unknowns.filter((name) => name.endsWith("_1")).map((name) => [name, 1n]));
  expect(() => probeByArithmetic("x + f(y) =? f(y) + x", 1, 0, hostWith(highestOnly))).toThrow(/height 2 at κ = 1/);
});

function decideWith(arithmetic, text, kappa, from = startingAt(0)) {
  const problem = parse(text);
  const settings = { from, pauseAfterMs: Infinity, check: unifierCheckFor(problem) };
  return decide({ problem, kappas: [kappa], engine: "algebraic" }, hostWith(arithmetic), settings);
}

/** Z3, except that it gives up below this effort level. */
const z3From = (level) => (query, clock) => (query.level < level ? "unknown" : askZ3(query, clock));

test("a test for every κ on which Z3 gave up refutes nothing, and is tried again in the next round", () => {
  expect(decideWith(() => "unknown", DENSE_NO, 2).decision).toMatchObject({ noneBelow: 3, refutation: null });
  expect(decideWith(z3From(1), DENSE_NO, 2).decision.refutation).toMatch(/number of summands/);
});

test.each([
  ["timeout", { status: "timeout" }],
  ["memory", null],
])("when arithmetic ends with %s, deciding stops with %j", (status, stop) => {
  const interrupted = () => {
    throw new Interrupt(status, "over the limit");
  };
  expect(decideWith(interrupted, DENSE_NO, 2)).toMatchObject({ stop });
});

const chain = (length, equation) => Array.from({ length }, (_, i) => equation(`x${i}`, `x${i + 1}`)).join(", ");

test("arithmetic goes on after the search has met a limit", () => {
  const { decision, stop } = decideWith(
    z3From(1),
    chain(7, (x, next) => `${x} =? 1000*${next}`),
    0,
  );
  expect([decision.someAt, decision.witness, stop]).toEqual([0, null, null]);
});

test.each([
  ["too long for a row", chain(20, (x, next) => `${x} =? g(${next}, ${next})`)],
  ["too large to check", `x =? ${2 ** 30}*a, f(${2 ** 30}*x) + y =? f(${2 ** 30}*x) + b`],
])("a unifier that is %s is a yes with no witness", (_, problem) => {
  expect(probeBySearch(problem, 0)).toEqual({ someAt: 0, witness: null });
});

test("a timeout while a witness is printed is not taken for a witness that is too large", () => {
  const problem = normalised("x =? a");
  const timedOut = new Budget(() => {
    throw new Interrupt("timeout", "out of time");
  }, 1);
  const unifier = { height: 0, fresh: [], placed: [{ alien: problem.aliens[0], column: [0, 0, 1] }], rigid: false };
  expect(() => witnessOf(problem, unifier, timedOut)).toThrow("out of time");
});

test("a saved no that is false is an error, and is not built on", () => {
  expect(() => decideWith(askZ3, LEAST_TWO, 9, startingAt(5))).toThrow(/although an earlier result/);
});

// The properties are slow, so they come last: scripts/mutate.mjs stops at the first test that fails.

test("arithmetic alone agrees with the algebraic engine at each κ", () => {
  const seen = { yes: 0, no: 0 };
  fc.assert(
    fc.property(problems, kappas, (equations, extra) => {
      const problem = showProblem(equations);
      const kappa = heightOf(parse(problem)) + (extra % 3);
      const isUnifiable = solved(problem, kappa, { count: true }).count !== "0";
      const proved = probeByArithmetic(problem, kappa, 0, hostWith());
      fc.pre(proved !== null);
      expect(proved).toMatchObject(isUnifiable ? { witness: expect.any(Object) } : { noneBelow: kappa + 1 });
      seen[isUnifiable ? "yes" : "no"]++;
    }),
    SEEDED,
  );
  expect(Math.min(seen.yes, seen.no)).toBeGreaterThan(SEEDED.numRuns / 5);
});

test("deciding finds the least κ at which the algebraic engine has a unifier", () => {
  let late = 0;
  fc.assert(
    fc.property(problems, (equations) => {
      const problem = showProblem(equations);
      const least = solved(problem, [0, 1, 2, 3, 4, 5], { count: true }).counts.findIndex((count) => count !== "0");
      const { someAt, noneBelow, witness, refutation } = decided(problem, 5);
      if (least < 0) {
        expect([someAt, refutation !== null || noneBelow > 5]).toEqual([null, true]);
        return;
      }
      expect([someAt, noneBelow, refutation, checkerOf(problem).fault(witness, least)]).toEqual([
        least,
        least,
        null,
        null,
      ]);
      if (least > 1) late++;
    }),
    SEEDED,
  );
  expect(late).toBeGreaterThan(SEEDED.numRuns / 30);
});

test("no test refutes a planted problem, also when its least κ is large", () => {
  // Each tail has a unifier, from κ = n or later, whatever stands before it.
  const tails = [
    () => "",
    (n) => `, h(s) + a =? s + h^${n}(a)`,
    (n) => `, 2*h(s) + f(t) =? s + h^${n}(t1), t =? h(b)`,
    (n) => `, h^3(s) + b =? s + t, h^${n}(s1) + b =? s1 + t`,
  ];
  fc.assert(
    fc.property(planted, fc.constantFrom(...tails), fc.integer({ min: 4, max: 80 }), ({ equations }, tail, n) => {
      fc.pre(normalised(showProblem(equations)).aliens.length <= 4);
      expect(refutationsOf(showProblem(equations) + tail(n))).toEqual([]);
    }),
    // Each run asks Z3 a dozen times.
    { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 10) },
  );
});
