import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { achunify, start, startWorker, until } from "../support/cli.js";
import { jsonLines, manifestIn, ROOT, rowsIn, scratch } from "../support/files.js";
import { blocksOf, runScript } from "../support/manual.js";
import { startRedis } from "../support/redis.js";

test.each(["no Redis", "workers"])("the commands of docs/experiments.md work with %s", async (venue) => {
  const url = venue === "workers" ? (await startRedis()).url : "";
  const worker = url && (await startWorker(url));
  const cwd = scratch();
  cpSync(join(ROOT, "jobs"), join(cwd, "jobs"), { recursive: true });
  const output = runScript(blocksOf("docs/experiments.md", "sh").join(""), { cwd, env: { ACHUNIFY_REDIS_URL: url } });
  expect(output).toMatch(/^late +25 +25\nsaturated +5 +5\nnever +none +0$/m);
  expect(output).toMatch(/^exponential +5 +not proved$/m);
  expect(output).toContain("0 regressions against runs/monday: nothing changed");
  expect(readFileSync(join(cwd, "junit.xml"), "utf8")).toContain('tests="200" failures="0" errors="0"');
  expect(readFileSync(join(cwd, "table.tex"), "utf8")).toMatch(
    /table-06 & .* & 10 & yes & 7 & [\d.]+ \$\\pm\$ [\d.]+ & 10 in 46 ms/,
  );
  expect(readFileSync(join(cwd, "paper.log"), "latin1")).toMatch(
    /engines\.tex.*figure\.tex.*Output written on paper\.pdf/s,
  );
  expect(readFileSync(join(cwd, "figure.tex"), "utf8")).toMatch(/error bars.*split, algebraic.*split, rules/s);
  const [name] = rowsIn(cwd, "runs/timed")[0].workers;
  if (worker) expect(name).toMatch(`:${worker.child.pid}`);
  expect(manifestIn(cwd, "runs/timed")).toMatchObject({
    provenance: { seed: 1, suiteHash: expect.stringMatching(/^[0-9a-f]{64}$/) },
    workers: {
      [name]: {
        cpu: expect.any(String),
        cores: expect.any(Number),
        memoryBytes: expect.any(Number),
        node: process.version,
      },
    },
  });
});

test("every family with h sweeps to κ = 1000, and saturation is never guessed", async () => {
  const families = jsonLines(readFileSync(join(ROOT, "jobs/regression/families.jsonl"), "utf8"));
  const late = families.find(({ id }) => id === "late");
  const cwd = scratch({
    "s.jsonl": families.filter(({ problem }) => problem.includes("h")),
    "late.jsonl": [{ ...late, kappa: "0..49" }],
  });
  expect(await achunify(["run", "s.jsonl", "--out", "out", "--count", "-k", "0..1000"], { cwd })).toMatchObject({
    status: 0,
  });
  const top = Object.fromEntries(rowsIn(cwd, "out").map((row) => [row.id, row]));
  expect([top.chain.count, top.doubling.count]).toEqual(["1000", String(2n ** 1001n - 2n)]);
  expect([top["never-low"], top["never-high"]]).toMatchObject(Array(2).fill({ saturated: true, branches: 1 }));
  await achunify(["run", "late.jsonl", "--out", "late"], { cwd });
  expect(rowsIn(cwd, "late").filter(({ saturated }) => saturated)).toEqual([]);
});

test("a timing run measures each κ by itself, in shuffled order, and survives a kill", async () => {
  const cwd = scratch({ "s.jsonl": [{ id: "t", problem: "h(y) + a =? y + x", kappa: "0..23" }] });
  const running = start(["run", "s.jsonl", "--out", "out", "--repeat", "4", "--seed", "3", "--split", "4"], { cwd });
  const rowsSoFar = () => {
    try {
      return rowsIn(cwd, "out");
    } catch {
      return [];
    }
  };
  await until(() => rowsSoFar().length > 3);
  running.child.kill("SIGKILL");
  await running.done;
  const early = rowsSoFar();
  expect(early.map(({ kappa }) => kappa)).not.toEqual([...early.keys()]);
  expect(await achunify(["resume", "out"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^t +1 +not proved$/m),
  });
  const rows = rowsIn(cwd, "out");
  expect(rows).toEqual(expect.arrayContaining(early));
  expect(rows.map(({ kappa, count }) => `${kappa} ${count}`)).toEqual(
    Array.from({ length: 24 }, (_, kappa) => `${kappa} ${kappa}`),
  );
  for (const { samplesMs, cpuMs, derivedFrom, peakMemoryBytes } of rows) {
    const [, low, high] = samplesMs.toSorted((a, b) => a - b);
    expect({ samples: samplesMs.length, derivedFrom }).toEqual({ samples: 4, derivedFrom: undefined });
    expect(cpuMs).toBeCloseTo((low + high) / 2, 3);
    expect(peakMemoryBytes).toBeGreaterThan(2 ** 20);
  }
  expect(await achunify(["verify", "out"], { cwd })).toMatchObject({ status: 0 });
});

describe("compare", () => {
  async function changes(before, after, { args = [], edit = () => {} } = {}) {
    const cwd = scratch({ "old.jsonl": before, "new.jsonl": after });
    await achunify(["run", "old.jsonl", "--out", "old"], { cwd });
    await achunify(["run", "new.jsonl", "--out", "new", ...args], { cwd });
    edit(cwd);
    const { status, stdout } = await achunify(["compare", "old", "new", "--format", "jsonl"], { cwd });
    return { status, found: jsonLines(stdout).map(({ id, kind }) => `${id} ${kind}`), stdout };
  }

  test("sees through renaming and reordering, and takes added and removed cases for no regression", async () => {
    const before = [
      { id: "a", problem: "x + y =? u + h(v), z =? f(x)", kappa: "0..2" },
      { id: "gone", problem: "x =? y" },
    ];
    const after = [
      { id: "new", problem: "x =? y" },
      { id: "a", problem: "f(x) =? z, h(v) + u =? y + x", kappa: "0..2" },
    ];
    expect(await changes(before, after)).toMatchObject({ status: 0, found: ["new added", "gone removed"] });
  });

  test("finds a changed count, a changed set and a lost answer", async () => {
    const suite = (count, set) => [
      { id: "count", problem: count },
      { id: "set", problem: set },
      { id: "lost", problem: "x + y =? u + v" },
    ];
    const { status, found, stdout } = await changes(
      suite("x + y =? a + b", "x =? a"),
      suite("x + y =? a + a", "x =? b"),
      { args: ["--limit", "5"] },
    );
    expect({ status, found }).toEqual({ status: 1, found: ["count count", "set unifiers", "lost lost"] });
    expect(stdout).toContain("only the new run has x = b");
  });

  test("calls a case slower only beyond both the threshold and the noise", async () => {
    const samples = {
      old: { slow: [1, 1.1, 1.2], little: [1, 1, 1], noisy: [1, 2, 3], spike: [1, 1, 1], few: [1], drift: [1, 1, 1] },
      new: {
        slow: [3, 3.1, 3.2],
        little: [1.5, 1.5, 1.5],
        noisy: [2.5, 5, 8],
        spike: [1, 9, 9],
        few: [9],
        drift: [3, 3, 3],
      },
    };
    const edit = (cwd) => {
      for (const [name, byId] of Object.entries(samples)) {
        const lines = rowsIn(cwd, name).map(
          (row) =>
            `${JSON.stringify({ ...row, samplesMs: byId[row.id], referenceMs: row.id === "drift" ? byId.drift[0] : 1 })}\n`,
        );
        writeFileSync(join(cwd, name, "results.jsonl"), lines.join(""));
      }
    };
    const suite = Object.keys(samples.old).map((id) => ({ id, problem: "x =? y" }));
    expect(await changes(suite, suite, { edit })).toMatchObject({ status: 1, found: ["slow slower"] });
  });
});

test("a seed gives one suite, with the mix that is asked for", async () => {
  const generate = async (...args) => (await achunify(["generate", "--size", "100", ...args])).stdout;
  expect(await generate("--seed", "5")).toBe(await generate("--seed", "5"));
  expect(await generate("--seed", "5")).not.toBe(await generate("--seed", "6"));
  const plain = jsonLines(await generate("--h", "0", "--free", "0", "--constants", "0", "--planted", "0"));
  expect(plain.map(({ problem }) => problem).join()).toMatch(/^[u-z +=?,]+$/);
  expect(await achunify(["generate", "--h", "90"])).toMatchObject({ status: 2 });
});
