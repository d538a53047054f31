import { expect, test } from "vitest";
import { DEFAULT_CASE_OPTIONS } from "../../shared/options/index.js";
import { EMPTY_RESULT, UNDECIDED } from "../../shared/solver/index.js";
import { advance, nextStage } from "../../shared/sweeps/index.js";

const TIMEOUT = { status: "timeout", reason: "" };
const upTo = (top) => Array.from({ length: top + 1 }, (_, kappa) => kappa);

/** Plays a sweep against made-up results. */
function play(given, resultFor, kappas = upTo(7), engine = "algebraic") {
  const options = { ...DEFAULT_CASE_OPTIONS, ...given };
  const played = { tried: [], rows: [], cpuMs: 0 };
  for (let sweep = { kappas, engine }; sweep !== null; ) {
    const stage = nextStage(sweep, options);
    const result = { ...EMPTY_RESULT, pruned: 1, ...resultFor(stage.kappas, stage) };
    const { answers, rest } = advance(sweep, options, result);
    played.tried.push(stage.kappas.at(-1));
    played.rows.push(...answers);
    played.cpuMs += result.cpuMs + result.questionMs;
    sweep = rest;
  }
  expect(played.rows.map(({ kappa }) => kappa)).toEqual(kappas);
  return { ...played, answers: played.rows.map(({ stop, count }) => stop?.status ?? count) };
}

/** The result of a solve that takes `stepsAt(κ)` steps, at 2,000 a millisecond. */
const costing = (stepsAt) => (kappas, stage) => {
  const steps = Math.min(stepsAt(kappas.at(-1)), stage.attemptSteps ?? Infinity, 2000 * Math.max(stage.cpuMs, 0));
  const result = steps < stepsAt(kappas.at(-1)) ? { stop: TIMEOUT } : { counts: kappas.map(String) };
  return { steps, cpuMs: steps / 2000, ...result };
};

test("a sweep answers the κ that fit when the largest times out, and says yes above them", () => {
  const { answers, rows } = play({}, (kappas) =>
    kappas.at(-1) > 4 ? { stop: TIMEOUT } : { counts: kappas.map(String) },
  );
  expect(answers).toEqual(["0", "1", "2", "3", "4", "timeout", "timeout", "timeout"]);
  expect(rows.map(({ unifiable }) => unifiable)).toEqual([false, ...Array(7).fill(true)]);
});

test("it goes straight to the largest κ within the limit when the counts are known", () => {
  const stop = { status: "limit", reason: "" };
  const { tried, answers } = play({ limit: 5 }, (kappas) => ({
    counts: kappas.map(String),
    stop: kappas.at(-1) > 5 ? stop : null,
  }));
  expect(tried).toEqual([7, 5]);
  expect(answers).toEqual(["0", "1", "2", "3", "4", "5", "limit", "limit"]);
});

test("an easy sweep is one solve", () => {
  expect(
    play(
      {},
      costing((kappa) => 100 * kappa),
      upTo(1000),
    ).tried,
  ).toEqual([1000]);
});

test.each([
  ["exponentially", (kappa) => 1000 * 2 ** kappa, 13],
  ["by a cliff", (kappa) => (kappa > 300 ? Infinity : 1000), 300],
  ["as a cube", (kappa) => kappa ** 3, 200],
])(
  "where the cost grows %s, it takes two timeouts at most, and gets nearly as far as one allows",
  (_, stepsAt, reach) => {
    const { cpuMs, answers } = play({ timeout: 10_000 }, costing(stepsAt), upTo(1000));
    expect(cpuMs).toBeLessThanOrEqual(20_000);
    expect(answers.indexOf("timeout")).toBeGreaterThan(reach);
  },
);

test("a stage that cut nothing answers every larger κ", () => {
  const { tried, rows } = play({}, (kappas) => (kappas.length > 1 ? { stop: TIMEOUT } : { counts: ["3"], pruned: 0 }));
  expect([tried, rows.at(-1)]).toMatchObject([[7, 0], { count: "3", stop: null, saturated: true }]);
});

test("unknown is no no, and a no is an answer only where short cuts are allowed", () => {
  const result = () => ({ stop: TIMEOUT, decision: { ...UNDECIDED, noneBelow: 3, someAt: 6 } });
  const [algebraic, rules] = ["algebraic", "rules"].map((engine) => play({}, result, upTo(7), engine));
  for (const { rows } of [algebraic, rules]) {
    expect(rows.map(({ unifiable }) => unifiable)).toEqual([false, false, false, null, null, null, true, true]);
    expect(rows.filter(({ leastKappa, saturated }) => leastKappa !== null || saturated)).toEqual([]);
  }
  expect(algebraic.answers).toEqual(["0", "0", "0", ...Array(5).fill("timeout")]);
  expect(rules.answers).toEqual(Array(8).fill("timeout"));
});
