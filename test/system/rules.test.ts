import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, startWorker } from "../support/cli.js";
import { preloading } from "../support/faults.js";
import { jsonLines, ROOT, rowsIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

const BOTH = ["--engine", "algebraic,rules"];

test("both engines pass the paper's table through workers, and agree", async () => {
  const { url } = await startRedis();
  await startWorker(url);
  const out = scratch();
  const { status, stdout } = await achunify([
    "run",
    join(ROOT, "jobs/paper.yaml"),
    "--out",
    out,
    ...BOTH,
    "--redis",
    url,
    "--split",
    "3",
  ]);
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringMatching(/28 passed, 0 failed\nthe engines agree/),
  });
  expect(rowsIn(out).filter(({ id }) => id === "table-07")).toMatchObject([
    { engine: "algebraic", count: "5" },
    // Of seven AC unifiers, one splits both x1 and x2, which gives y two sums and seven more.
    { engine: "rules", count: "5", candidates: 6 + 7, rules: { "AC Unification": 2 } },
  ]);
  expect(await achunify(["verify", out])).toMatchObject({ status: 0 });
});

test("engines that agree on a count but not on the set fail the run", async () => {
  const sabotage = `
    const emit = process.emit;
    process.emit = (event, ...args) => {
      for (const task of (event === "message" && args[0].job.tasks) || []) if (task.engine === "rules") task.problem = "x + y =? a + h(b)";
      return emit.call(process, event, ...args);
    };`;
  const cwd = scratch({ "s.ach": "x + y =? h(a) + b" });
  const env = preloading(sabotage);
  const { status, stdout } = await achunify(["run", "s.ach", ...BOTH, "-k", "0..3"], { cwd, env });
  expect(stdout).toMatch(
    /p1 at κ = 3: the engines disagree \(algebraic has 2, rules has 2\); only rules has x = (a|h\(b\)), y = /,
  );
  expect(status).toBe(1);
});

test("--trace draws branches as a tree", async () => {
  const { stdout } = await achunify(["solve", "f(x + y) + u =? f(a + b) + v", "--trace"]);
  expect(stdout).toMatch(/^├─ branch 1\n│ {2}AC Unification +\{.*\} ‖ \{.*\} ‖ \{\}$/m);
  expect(stdout).toMatch(/^│ {2}└─ branch 1\.2\n│ {5}AC Unification/m);
  expect(stdout).toMatch(/^# 4 unifiers/m);
});

test("a trace in JSON Lines ends with the unifiers and the row", async () => {
  const { stdout } = await achunify(["solve", "x =? y, x =? h(z)", "--trace-limit", "2", "--format", "jsonl"]);
  expect(jsonLines(stdout)).toMatchObject([
    { rule: "Start" },
    { rule: "Variable Elimination 1", equations: ["y =? h(z)"], depths: { z: 0 }, substitution: { x: "y" } },
    { event: "cut", steps: 2 },
    { height: 1 },
    { engine: "rules", count: "1" },
  ]);
});

test("a trace in LaTeX is a document in which names stay text", async () => {
  const { stdout } = await achunify(["solve", "enc_key(x_1', α, ж) =? y", "--trace", "--format", "latex"]);
  expect(stdout).toMatch(/^\\documentclass[ -~\n]*\\end\{document\}\n$/);
  expect(stdout).toContain(String.raw`\mathit{enc\_key}(\mathit{x\_1{}^{\prime}{}},\allowbreak  \mathit{\alpha }`);
});

test("the algebraic engine has no trace, and a trace cannot be timed", async () => {
  expect(await achunify(["solve", "x =? y", "--trace", "--repeat", "2"])).toMatchObject({ status: 2 });
  expect(await achunify(["solve", "x =? y", "--trace", "--engine", "algebraic"])).toMatchObject({ status: 2 });
});
