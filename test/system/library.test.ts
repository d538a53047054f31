import { execFileSync } from "node:child_process";
import { join } from "node:path";
import * as library from "achunify";
import { expect, test } from "vitest";
import { achunify, startWorker } from "../support/cli.js";
import { jsonLines, ROOT, rowsIn, scratch } from "../support/files.js";
import { LARGE, MERGED, SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

const { checkUnifier, countUnifiers, match, parseProblem, printProblem, readRun, runSuite, unify } = library;

test.each([
  [LARGE.problem, "algebraic"],
  [MERGED.problem, "algebraic"],
  ["h(x) + y + f(u) =? x + z + f(a)", "rules"],
  ["a =? a", "algebraic"],
  ["x =? f(x)", "algebraic"],
])("unify lists for %s on %s what the command does, and countUnifiers counts it", async (problem, engine) => {
  const { stdout } = await achunify(["solve", problem, "-k", "2", "--engine", engine, "--format", "jsonl"]);
  const texts = (unifiers) => unifiers.map((unifier) => JSON.stringify(unifier)).sort();
  const expected = texts(jsonLines(stdout).slice(0, -1));
  expect(texts([...unify(problem, { kappa: 2, engine })])).toEqual(expected);
  expect(countUnifiers(problem, { kappa: 2, engine })).toBe(BigInt(expected.length));
});

test("the first of 2^201 unifiers come without the rest, and two searches do not disturb each other", () => {
  const problem = "h(x) + y =? x + z";
  const searches = [unify(problem, { kappa: 200 }), unify(problem, { kappa: 200 })];
  const firsts = Array.from({ length: 3000 }, () => searches.map((search) => search.next().value));
  expect(new Set(firsts.map(([unifier]) => JSON.stringify(unifier))).size).toBe(3000);
  for (const unifier of firsts.at(-1)) expect(checkUnifier(problem, unifier, { kappa: 200 })).toEqual({ valid: true });
  expect(countUnifiers(problem, { kappa: 200 })).toBe(2n ** 201n - 2n);
});

test("bad input throws at the call, and a limit throws instead of ending the list", () => {
  expect(() => unify("x + =? y")).toThrow(library.ProblemSyntaxError);
  for (const kappa of [-1, 1.5, "3", Number.NaN]) expect(() => unify("x =? y", { kappa })).toThrow(RangeError);
  expect(() => unify("x =? y", 3)).toThrow(TypeError);
  const timeout = expect.objectContaining({ name: "Interrupt", status: "timeout" });
  expect(() => countUnifiers(SLOW.problem, { kappa: SLOW.kappa, timeoutMs: 50 })).toThrow(timeout);
  expect(() => {
    for (const _ of unify("h(x) + y =? x + z", { kappa: 60, timeoutMs: 50 }));
  }).toThrow(timeout);
});

test.each([
  () => countUnifiers("h^11(x) =? y", { bound: 20 }),
  () => countUnifiers("x =? y", null),
  () => parseProblem("k =? y", { variables: ["k"] }),
  () => checkUnifier("h(x) =? y", { y: "h(x)" }, 0),
  () => checkUnifier("x =? y", { x: 1 }),
  () => library.printUnifier(unify("x =? y")),
  () => match("x"),
  () => runSuite("paper", "out"),
  () => runSuite([]),
])("the mistake in %s is named", async (call) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: "TypeError",
    message: expect.stringMatching(/^expected|option/),
  });
});

test("listed variables are respelled, and warnings reach the caller", async () => {
  expect(countUnifiers("x₁ + k₂ ≟ a + b", { vars: ["x₁", "k₂"] })).toBe(2n);
  expect(parseProblem("H(x) =? y").warnings).toEqual([expect.stringMatching(/^H is read/)]);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  countUnifiers("x =? y", { vars: ["q"], onWarning });
  const cwd = scratch({ "s.ach": "H(x) =? y" });
  await runSuite(join(cwd, "s.ach"), { out: join(cwd, "out"), onWarning });
  expect(warnings).toEqual([expect.stringMatching(/^q is listed/), expect.stringMatching(/s.ach:1:1: H is read/)]);
});

test("a fault in a pattern or a subject is placed in that term", () => {
  expect(() => match("x +", "a")).toThrow(expect.objectContaining({ text: "x +", column: 4 }));
  expect(() => match("x", "a + *")).toThrow(expect.objectContaining({ text: "a + *", column: 5 }));
});

test("a parsed problem is plain data, and keeps the roles of its names", () => {
  const problem = JSON.parse(JSON.stringify(parseProblem("'h['_+_['k:Nat, 'k:Nat]] =? 'f['x.Nat]")));
  expect(problem).toMatchObject({ variables: ["k"], constants: ["x"], functions: ["f"], height: 1 });
  expect(printProblem(problem)).toBe("2*h(k) =? f(x)");
  expect([...unify(parseProblem("k =? x", { vars: ["k"] }))]).toEqual([{ height: 0, unifier: { k: "x" } }]);
});

test("matching holds the subject fixed, and checking says what is wrong", () => {
  expect(match("h(x) + y", "h(a + y) + x + h(a + y)")).toSatisfy(({ x, y }) => {
    const [{ left, right }] = parseProblem(`h(${x}) + ${y} =? 2*h(a + y) + x`).equations;
    return left === right;
  });
  expect([match("a", "x"), match("x + y", "z")]).toEqual([null, null]);
  const reasonFor = (unifier, kappa) => checkUnifier("h(x) =? y", unifier, { kappa }).reason;
  expect(reasonFor({ x: "u", y: "h(u)" })).toBeUndefined();
  expect([reasonFor({ y: "h(x)" }), reasonFor({ x: "g(a)", y: "h(g(a))" })]).toEqual([undefined, undefined]);
  expect(reasonFor({ x: "u", y: "u" })).toMatch(/differ/);
  expect(reasonFor({ x: "h(u)", y: "h^2(u)" }, 1)).toMatch(/above κ = 1/);
  expect(reasonFor({ height: 0, unifier: { x: "u", y: "h(u)" } })).toMatch(/height is 1, not 0/);
});

test.each(["no Redis", "workers"])("runSuite writes a folder that readRun reads, with %s", async (venue) => {
  const redis = venue === "workers" ? (await startRedis()).url : undefined;
  if (redis) await startWorker(redis);
  const cwd = scratch({ "s.ach": "sum: h(x) + y =? x + z" });
  const arrived = [];
  const options = {
    out: join(cwd, "out"),
    kappa: "0..2",
    timeout: "1m",
    redis,
    onRow: (row) => arrived.push(row.count),
  };
  const run = await runSuite(join(cwd, "s.ach"), options);
  expect(arrived).toEqual(["0", "2", "6"]);
  expect([...run.rows()]).toEqual(rowsIn(cwd, "out"));
  expect([...readRun(run.path).rows()].map((row) => [...run.unifiers(row)].length)).toEqual([0, 2, 6]);
  await expect(runSuite(join(cwd, "s.ach"), options)).rejects.toThrow(/already holds a run/);
  await expect(runSuite(join(cwd, "s.ach"), { kapa: 1 })).rejects.toThrow(library.InputError);
});

test("runSuite heeds a job file's baseline, and gives the verdict of the command", async () => {
  const jobFile = (problem, more = "") => `problems: [{ id: pair, problem: "${problem}" }]\n${more}`;
  const cwd = scratch({
    "old.yaml": jobFile("x + y =? a + b"),
    "new.yaml": jobFile("x + y =? a + a", "baseline: old"),
  });
  const run = (name, options) => runSuite(join(cwd, `${name}.yaml`), { out: join(cwd, name), force: true, ...options });
  expect(await run("old")).toMatchObject({ verdict: "good", changes: [] });
  expect(await run("new")).toMatchObject({
    verdict: "failed",
    manifest: { verdict: "failed" },
    changes: [{ id: "pair", kind: "count", regression: true }],
  });
  expect(await achunify(["resume", "new"], { cwd })).toMatchObject({ status: 1 });
  expect(await run("old", { limit: 1 })).toMatchObject({ verdict: "incomplete" });
});

test("a limit is worded without the flags of the command", () => {
  const count = () => countUnifiers(SLOW.problem, { kappa: SLOW.kappa, timeoutMs: 20 });
  expect(count).toThrow(expect.objectContaining({ message: "it used up its solver time" }));
});

test("an aborted run rejects, and resume finishes it", async () => {
  const cwd = scratch({ "s.jsonl": [{ problem: "x =? y" }, { ...SLOW }] });
  const stopping = new AbortController();
  const options = { out: join(cwd, "out"), signal: stopping.signal, onRow: () => stopping.abort() };
  await expect(runSuite(join(cwd, "s.jsonl"), options)).rejects.toMatchObject({ name: "AbortError" });
  await achunify(["resume", "out", "--timeout", "100ms"], { cwd });
  expect(rowsIn(cwd, "out").map(({ status }) => status)).toEqual(["unifiable", "timeout"]);
});

test("a program that solves, and runs a suite here, loads no Redis client and ends by itself", () => {
  const program = `
    import { createRequire } from "node:module";
    import { runSuite, unify } from "achunify";
    const hasLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => /ioredis|bullmq/.test(file));
    [...unify("x =? y")];
    await runSuite("paper", { out: process.argv[1] });
    const before = hasLoaded();
    await import("ioredis");
    console.log(before, hasLoaded());`;
  const args = ["--input-type=module", "-e", program, scratch()];
  expect(execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" })).toBe("false true\n");
});
