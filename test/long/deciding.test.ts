import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkUnifier, countUnifiers, decide, readRun, runSuite } from "achunify";
import { describe, expect, test } from "vitest";
import { achunify, childrenOf, start, startWorker, storedUnifiers, until } from "../support/cli.js";
import { stepClock } from "../support/clock.js";
import { spawnWorker } from "../support/faults.js";
import { jsonLines, manifestIn, ROOT, rowsIn, scratch } from "../support/files.js";
import { DENSE_NO, DENSE_YES, HUNGRY, STUBBORN } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

const run = (entries, ...args) => runWith(undefined, entries, args);

/** For a test that needs some work to fit into a timeout. */
const runInSteps = (stepsPerMs, entries, ...args) => runWith(stepClock(stepsPerMs).env, entries, args);

async function runWith(env, entries, args) {
  const cwd = scratch({ "s.jsonl": entries });
  const command = (...words) => achunify(words, { cwd, env });
  const result = await command("run", "s.jsonl", "--out", "out", ...args);
  return { ...result, cwd, command, rows: rowsIn(cwd, "out") };
}

const rowsSoFar = (cwd) => (existsSync(join(cwd, "out/results.jsonl")) ? rowsIn(cwd, "out") : []);

const rewrite = (cwd, rows) =>
  writeFileSync(join(cwd, "out/results.jsonl"), rows.map((row) => `${JSON.stringify(row)}\n`).join(""));

describe("--decide", () => {
  test("gets the known least κ of 218 hard problems through two workers, and refutes all the others", async () => {
    const { url } = await startRedis();
    await Promise.all([startWorker(url), startWorker(url)]);
    const out = scratch();
    const suite = join(ROOT, "jobs/regression/decide.jsonl");
    expect(await achunify(["run", suite, "--decide", "--out", out, "--redis", url])).toMatchObject({ status: 0 });
    const tops = rowsIn(out).filter(({ kappa }) => kappa === 100);
    expect(tops.map(({ leastKappa = null }) => leastKappa)).toEqual(tops.map(({ meta }) => meta.leastKappa));
    expect(tops.filter(({ saturated, refutation }) => saturated && refutation)).toHaveLength(133);
    expect((await achunify(["verify", out])).stdout).toContain("85 witnesses of 22,018 cases: no faults");
  });

  test("sweeps the ready suite to κ = 1000", async () => {
    const { stdout, status } = await achunify(["run", "decide", "--out", scratch()]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/^late +700 /m) });
    expect(stdout).toContain("parity: no κ has a unifier: the two sides cannot have the same number of summands");
  });

  test("puts the witness on the lowest unifiable row, and judges what expectations it can", async () => {
    const expected = { 2: 0, 4: "unifiable", 5: 7, 6: 0 };
    const { rows, status } = await run([{ problem: DENSE_YES, kappa: "2,4..6", expect: expected }], "--decide");
    expect(rows).toMatchObject([
      { status: "not-unifiable", count: "0", unifiable: false, saturated: false, leastKappa: 3, verdict: "pass" },
      { status: "unifiable", count: null, unifiable: true, witness: { height: 3 }, verdict: "pass" },
      { verdict: null },
      { verdict: "fail" },
    ]);
    expect([status, rows.filter(({ witness }) => witness).length]).toEqual([1, 1]);
  });

  test("keeps what it proved before a timeout, calls the rest unknown, and can be retried", async () => {
    const entry = { id: "s", ...STUBBORN, kappa: "3,1000" };
    const { rows, status, stdout, command, cwd } = await runInSteps(40, [entry], "--decide", "--timeout", "2s");
    expect(rows).toMatchObject([
      { status: "not-unifiable", saturated: false },
      { status: "timeout", unifiable: null, count: null },
    ]);
    expect({ status, stdout }).toEqual({ status: 3, stdout: expect.stringMatching(/^s +unknown +not proved$/m) });
    expect(await command("resume", "out", "--timeout", "100ms")).toMatchObject({ status: 3 });
    expect(rowsIn(cwd, "out")).toMatchObject([rows[0], { status: "timeout" }]);
  });

  test.each(["no Redis", "Redis"])("with %s, it saves each no while a larger κ is still open", async (where) => {
    const redis = where === "Redis" ? ["--redis", (await startRedis()).url] : [];
    if (redis.length > 0) await startWorker(redis[1]);
    const cwd = scratch({ "s.jsonl": [{ ...STUBBORN, kappa: "3,10,40,1000" }] });
    const running = start(["run", "s.jsonl", "--decide", "--out", "out", ...redis], { cwd });
    await until(() => rowsSoFar(cwd).length === 3);
    running.child.kill("SIGKILL");
    await running.done;
    const early = rowsSoFar(cwd);
    expect(early).toMatchObject([3, 10, 40].map((kappa) => ({ kappa, status: "not-unifiable", saturated: false })));
    await achunify(["report", "out", "--out", "early.html"], { cwd });
    expect(readFileSync(join(cwd, "early.html"), "utf8")).toContain("least κ with a unifier: unknown");
    expect(await achunify(["resume", "out", "--timeout", "100ms"], { cwd })).toMatchObject({ status: 3 });
    expect(rowsIn(cwd, "out")).toMatchObject([...early, { kappa: 1000, status: "timeout", unifiable: null }]);
  });

  test("a retry goes on from the last saved no, and says so if a unifier contradicts that", async () => {
    const { cwd, command, rows } = await run([{ problem: "h(x) =? h(a)", kappa: "2,4" }], "--decide");
    const [low, top] = rows.map((row) => ({ ...row, leastKappa: undefined, witness: undefined }));
    rewrite(cwd, [
      { ...low, status: "not-unifiable", unifiable: false, count: "0" },
      { ...top, status: "timeout", unifiable: null },
    ]);
    await command("resume", "out", "--retry");
    const reason = expect.stringContaining("κ = 1 has a unifier, although an earlier result says that κ = 2 has none");
    expect(rowsIn(cwd, "out")[1]).toMatchObject({ status: "error", reason });
  });

  test("a retry from a saved no still refutes every κ", async () => {
    const { cwd, command, rows } = await run([{ problem: DENSE_NO, kappa: "2,30" }], "--decide");
    const [low, top] = rows.map((row) => ({ ...row, saturated: false, refutation: undefined }));
    rewrite(cwd, [low, { ...top, status: "timeout", unifiable: null, count: null }]);
    await command("resume", "out", "--retry");
    expect(rowsIn(cwd, "out")[1]).toMatchObject({ saturated: true, refutation: rows[1].refutation });
  });

  test("the times of a sweep are those of all its stages", async () => {
    const entry = { id: "s", ...STUBBORN, kappa: "0..1000" };
    const { rows, stdout } = await runInSteps(
      4,
      [entry, { ...entry, id: "t", timeout: "1s" }],
      "--decide",
      "--timeout",
      "12s",
    );
    expect(rows[1000]).toMatchObject({ status: "timeout", cpuMs: expect.toSatisfy((ms) => ms >= 12_000) });
    expect(stdout).toMatch(/^s .* \d+\.\.1000 +timeout .*\nt .* \d+\.\.1000 +timeout /m);
    const args = ["--kappa", "0..1000", "--decide", "--timeout", "12s", "--format", "jsonl"];
    const solved = await achunify(["solve", STUBBORN.problem, ...args], { env: stepClock(4).env });
    expect(jsonLines(solved.stdout).at(-1).cpuMs).toBeGreaterThanOrEqual(12_000);
  });

  test("does without Z3 where --memory has no room for it", async () => {
    const { rows } = await run([STUBBORN, { problem: "x + y =? a + z" }], "--decide", "--memory", "64MB");
    expect(rows).toMatchObject([{ status: "memory", unifiable: null }, { status: "unifiable" }]);
  });

  test("is stopped by cancel, and survives a crash of its process", async () => {
    const { url } = await startRedis();
    const worker = spawnWorker(url);
    const cwd = scratch({ "s.jsonl": [STUBBORN] });
    const running = start(["run", "s.jsonl", "--decide", "--out", "out", "--redis", url], { cwd });
    await worker.logs("claimed");
    process.kill((await until(() => childrenOf(worker)[0])).pid, "SIGKILL");
    await worker.logs("a solver process died");
    await achunify(["cancel", manifestIn(cwd, "out").id, "--redis", url]);
    expect(await running.done).toMatchObject({ status: 3 });
    expect(rowsIn(cwd, "out")).toMatchObject([{ status: "cancelled", unifiable: null }]);
    await worker.logs("dropped");
  });

  test("is a key of a job file, which --count overrides, and both engines agree under it", async () => {
    const cwd = scratch({ "s.yaml": "decide: true\nproblems: [x + y =? u + v]" });
    const rowsOf = async (options) => [...(await runSuite(join(cwd, "s.yaml"), { out: scratch(), ...options })).rows()];
    expect(await rowsOf({ engine: ["algebraic", "rules"] })).toMatchObject(
      Array(2).fill({ count: null, unifiable: true }),
    );
    expect(await rowsOf({ count: true })).toMatchObject([{ count: "7", leastKappa: 0, witness: { height: 0 } }]);
  });

  test.each([
    ["a wrong witness", (row) => ({ ...row, witness: row.witness && { height: 0, unifier: { x: "a" } } }), /differ/],
    ["a missing witness", (row) => ({ ...row, witness: undefined }), /no witness/],
    [
      "a no above a yes",
      (row) => (row.kappa < 3 ? row : { ...row, status: "not-unifiable", unifiable: false }),
      /says no/,
    ],
    ["a wrong least κ", (row) => ({ ...row, leastKappa: 1 }), /least κ/],
  ])("verify fails on %s", async (_, change, message) => {
    const { rows, cwd, command } = await run([{ problem: "x =? h^2(a)", kappa: "1..3" }], "--decide");
    rewrite(cwd, rows.map(change));
    expect(await command("verify", "out")).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
  });

  test("a yes that turns into a no is a regression, a count that turns into a yes is none, and reports show both", async () => {
    const entries = (problem) => [
      { id: "flips", problem },
      { id: "stays", problem: "x + y =? a + b" },
    ];
    const old = await run(entries("x + y =? a + h(b)"), "--count");
    const baseline = ["--baseline", join(old.cwd, "out")];
    const yes = await run(entries("x + y =? a + h(b)"), "--decide", ...baseline);
    expect(yes).toMatchObject({ status: 0, stdout: expect.stringContaining("nothing changed") });
    const no = await run(entries("x + x =? a + h(b)"), "--decide", "--baseline", join(yes.cwd, "out"));
    expect(no).toMatchObject({ status: 1, stdout: expect.stringMatching(/answer changed: flips.*unifiable → 0/) });
    const report = async (format) => (await no.command("report", "out", "--format", format)).stdout;
    expect(await report("csv")).toMatch(
      /,unifiable,leastKappa,witness,refutation,.*\n.*FALSE,,,[^,].*\n.*TRUE,0,"x = [ab], y = [ab]",,/,
    );
    expect(await report("latex")).toMatch(/& no & 0 .*\n.*& yes & -- /);
    expect(await report("html")).toMatch(/witness: x = [ab]/);
  });

  test("the library decides, and its counts end at a no", async () => {
    const { unifiable, witness, leastKappa } = await decide(DENSE_YES, { kappa: 100 });
    expect([unifiable, leastKappa, checkUnifier(DENSE_YES, witness, { kappa: 3 })]).toEqual([true, 3, { valid: true }]);
    expect(await decide(DENSE_NO, { kappa: 100 })).toMatchObject({ unifiable: false, saturated: true, witness: null });
    expect(await decide(STUBBORN.problem, { kappa: 1000, timeoutMs: 200 })).toMatchObject({ unifiable: null });
    expect(countUnifiers(DENSE_NO, { kappa: 30 })).toBe(0n);
    await expect(decide("x +")).rejects.toMatchObject({ name: "ProblemSyntaxError" });
  });
});

describe("with no new flag", () => {
  test.each([[["--count"]], [[]], [["--split", "4"]]])(
    "under %j, a no is the answer, and a yes joins a timeout",
    async (args) => {
      const entries = [DENSE_NO, DENSE_YES].map((problem) => ({ problem, kappa: 30, expect: "unifiable" }));
      const { rows, stdout } = await runInSteps(2000, entries, "--timeout", "1s", ...args);
      expect(rows).toMatchObject([
        { status: "not-unifiable", count: "0", saturated: true, refutation: expect.any(String), verdict: "fail" },
        { status: "timeout", count: null, unifiable: true, leastKappa: 3, witness: { height: 3 }, verdict: "pass" },
      ]);
      expect(stdout).toContain("unifiable from κ = 3; not counted (timeout)");
    },
  );

  test.each([
    ["--engine", "rules"],
    ["--repeat", "2"],
  ])("%s %s keeps its own status, and is told the no", async (...args) => {
    const { rows } = await runInSteps(500, [{ problem: DENSE_NO, kappa: 30 }], "--timeout", "1s", ...args);
    expect(rows).toMatchObject([{ status: "timeout", count: null, unifiable: false }]);
  });

  test("a search that prints nothing gives its witness while it goes on", async () => {
    const { output } = start(["solve", DENSE_YES, "-k", "30", "--limit", "1"]);
    await until(() => output.stdout.includes("still listing"));
    expect(output.stdout).toMatch(/^# witness: w = .*\n# unifiable from κ = 3/m);
  });

  test("a case that runs out of memory, or lists nothing, still has its witness", async () => {
    const { rows } = await run([HUNGRY], "--memory", "64MB", "--slice", "1h", "--engine", "rules");
    expect(rows).toMatchObject([{ status: "memory", unifiable: true, witness: { height: 0 } }]);
    expect((await run([{ problem: "x =? a" }], "--limit", "0")).rows[0].witness.unifier).toEqual({ x: "a" });
  });

  test("a set that is too large to list says so before its first unifier", async () => {
    const size = /2,305,843,009,213,693,950 unifiers; --count .* --decide .* --limit/;
    const solving = start(["solve", "h(x) + y =? x + z", "-k", "60", "--limit", "60000"]);
    expect(
      (await until(() => solving.output.stdout.includes("\nx = ") && solving.output.stdout)).split("\n")[1],
    ).toMatch(size);
    solving.child.kill();
    const running = start(["run", "s.ach", "-k", "60"], { cwd: scratch({ "s.ach": "h(x) + y =? x + z" }) });
    expect(await until(() => running.output.stderr)).toMatch(size);
  });
});

describe("a sweep", () => {
  test("counts first, and lists each unifier once and no more than the limit", async () => {
    const { rows, cwd, command } = await run([{ problem: "h(x) + y =? x + z", kappa: "0..60:5" }]);
    expect(rows.map(({ kappa, count }) => count === String(2n ** BigInt(kappa + 1) - 2n))).not.toContain(false);
    expect(rows.map(({ status }) => status).slice(3, 5)).toEqual(["unifiable", "limit"]);
    expect(statSync(join(cwd, "out/unifiers.jsonl.gz")).size).toBeLessThan(5e6);
    expect(new Set(await storedUnifiers(join(cwd, "out"))).size).toBe(65_534);
    expect(await command("verify", "out")).toMatchObject({ status: 0 });
  });

  test.each(["no Redis", "Redis"])(
    "with %s, it saves rows as it ascends, and resume goes on from them",
    async (where) => {
      const redis = where === "Redis" ? ["--redis", (await startRedis()).url] : [];
      // The clock stands still until the producer is killed, so the sweep cannot end before that.
      const { env, start: startClock } = stepClock(2000, { isStopped: true });
      if (redis.length > 0) await spawnWorker(redis[1], env).logs("ready");
      const cwd = scratch({ "s.jsonl": [{ problem: DENSE_YES, kappa: "0..30" }] });
      const running = start(["run", "s.jsonl", "--count", "--out", "out", "--timeout", "4s", ...redis], { cwd, env });
      await until(() => rowsSoFar(cwd).length > 5);
      running.child.kill("SIGKILL");
      await running.done;
      const early = rowsSoFar(cwd);
      startClock();
      expect(await achunify(["resume", "out", ...redis], { cwd, env })).toMatchObject({ status: 3 });
      const rows = rowsIn(cwd, "out");
      expect([early.length < 31, rows.slice(0, early.length)]).toEqual([true, early]);
      expect(rows.map(({ kappa, unifiable }) => [kappa, unifiable])).toEqual(
        rows.map((_, kappa) => [kappa, kappa >= 3]),
      );
      expect(rows.filter(({ witness }) => witness).map(({ kappa }) => kappa)).toEqual([3]);
      expect(rows[5].count).toBe(String(countUnifiers(DENSE_YES, { kappa: 5 })));
      expect(await achunify(["verify", "out"], { cwd })).toMatchObject({ status: 0 });
    },
  );

  test("ascends with no producer, and its stages together list what single solves do", async () => {
    const { url } = await startRedis();
    await startWorker(url);
    const problems = ["h(x) + y + f(u) =? x + z + f(v)", "h(x) + y + f(x) =? x + z + w"];
    const cwd = scratch({ "s.jsonl": problems.map((problem) => ({ problem, kappa: "0..30" })) });
    await achunify(["run", "s.jsonl", "--out", "out", "--limit", "3000", "--redis", url, "--split", "2", "--detach"], {
      cwd,
    });
    await until(async () => (await achunify(["status", "--redis", url])).stdout.includes("62/62"));
    await achunify(["resume", "out", "--redis", url], { cwd });
    const folder = readRun(join(cwd, "out"));
    const answered = [...folder.rows()].filter(({ status }) => status === "unifiable");
    expect(new Set(answered.map(({ id, kappa, derivedFrom = kappa }) => `${id} ${derivedFrom}`)).size).toBeGreaterThan(
      2,
    );
    for (const row of answered) {
      expect([row.count, [...folder.unifiers(row)].length].map(BigInt)).toEqual(
        Array(2).fill(countUnifiers(row.problem, { kappa: row.kappa })),
      );
    }
    expect(await achunify(["verify", "out"], { cwd })).toMatchObject({ status: 0 });
  });
});

test("a unifier whose multiplicities pass 2^53 still gives its yes", async () => {
  const { rows } = await run([{ problem: "2*h(x) + a =? x + h^60(y)", kappa: 100 }], "--decide");
  expect(rows).toMatchObject([{ status: "limit", unifiable: true, leastKappa: 60 }]);
});
