import { once } from "node:events";
import { expect, test } from "vitest";
import { achunify, start, startWorker } from "../support/cli.js";
import { jsonLines } from "../support/files.js";
import { HUNGRY, LARGE, MERGED, SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

async function solve(...args) {
  const { stdout, status } = await achunify(["solve", ...args, "--format", "jsonl"]);
  const unifiers = jsonLines(stdout);
  return { status, row: unifiers.pop(), unifiers };
}

test("text says how names were read, then the unifiers, then the answer", async () => {
  const { stdout, status } = await achunify(["solve", "-", "--vars", "k"], { input: "f(h(k)) =? f(h(x + a))\n" });
  expect(stdout).toBe(
    "# variables: k; constants: x, a; free symbols: f\nk = x + a\n# 1 unifier at κ = 10; no larger κ adds any\n",
  );
  expect(status).toBe(0);
});

test("JSON Lines bind every variable and end with the row", async () => {
  const { unifiers, row } = await solve("h(y) =? x1 + x2", "-k", "3");
  expect(unifiers).toEqual([{ height: 1, unifier: { y: "_1 + _2", x1: "h(_1)", x2: "h(_2)" } }]);
  expect(row).toMatchObject({
    kappa: 3,
    engine: "algebraic",
    status: "unifiable",
    count: "1",
    saturated: true,
    verdict: null,
  });
});

test("no unifier is an answer, and a κ below the problem's height is named as such", async () => {
  const { stdout, status } = await achunify(["solve", "h^5(x) =? y", "-k", "2"]);
  expect(stdout).toMatch(/below the height of the problem itself; the least κ worth trying is 5/);
  expect(status).toBe(0);
});

test.each([
  [LARGE, "41503"],
  [MERGED, "720"],
])("--limit lists that many, and still gives the count", async ({ problem }, count) => {
  const { unifiers, row, status } = await solve(problem, "--limit", "3");
  expect(unifiers).toHaveLength(3);
  expect({ status, row }).toMatchObject({ status: 3, row: { status: "limit", count, saturated: false } });
});

test("a count that equals the limit is a full answer", async () => {
  expect(await solve("x + y =? u + v", "--limit", "7")).toMatchObject({
    status: 0,
    row: { status: "unifiable", count: "7" },
  });
});

test.each([
  ["timeout", SLOW, "--timeout", "200ms"],
  ["memory", HUNGRY, "--memory", "64MB", "--engine", "rules"],
])("a %s is never read as not unifiable", async (stop, { problem, kappa }, ...limit) => {
  expect(await solve(problem, "-k", String(kappa), ...limit)).toMatchObject({
    status: 3,
    row: { status: stop, count: null },
  });
});

test("--count prints one row for each κ and no unifiers", async () => {
  const { unifiers: earlier, row } = await solve("h(x) + y =? x + z", "-k", "0,100", "--count");
  expect(earlier).toMatchObject([{ kappa: 0, count: "0", cpuMs: null }]);
  expect(row.count).toBe(String(2n ** 101n - 2n));
});

test.each([
  [["x + =? y"], /column 5: expected a term.*\n.*x \+ =\? y\n {8}\^/],
  [["x =? y", "-k", "9..2"], /not a bound/],
  [["x =? y", "--timeout", "soon"], /such as 500ms/],
  [["x =? y", "--engine", "magic"], /an engine is one of/],
  [[], /give a problem in quotes, or else --file/],
])("%j is bad input", async (args, message) => {
  expect(await achunify(["solve", ...args])).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("a closed pipe ends an endless listing quietly", async () => {
  const { child, done } = start(["solve", "h(x) + y =? x + z", "-k", "60"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: "" });
});

test("a listed variable that is not in the problem is pointed out", async () => {
  const { stderr } = await achunify(["solve", "enc(k, m) =? enc(a, b)", "--vars", "k,mm"]);
  expect(stderr).toMatch(/^warning: mm is listed as a variable/);
});

test.each(["here", "Redis"])("split across solver processes (%s), it prints the same unifiers", async (where) => {
  const args = ["--split", "4"];
  if (where === "Redis") {
    args.push("--redis", (await startRedis()).url);
    await startWorker(args[3]);
  }
  const [whole, split] = [await solve("x + y + z =? u + v + a"), await solve("x + y + z =? u + v + a", ...args)];
  expect(new Set(split.unifiers)).toEqual(new Set(whole.unifiers));
  expect(split).toMatchObject({ status: 0, row: { count: whole.row.count } });
  const limited = await solve(LARGE.problem, "--limit", "10", ...args);
  expect(limited).toMatchObject({ status: 3, unifiers: { length: 10 }, row: { status: "limit", count: "41503" } });
});
