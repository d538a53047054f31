import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, start, startListening, startWorker, until } from "../support/cli.js";
import { jsonLines, manifestIn, rowsIn, scratch } from "../support/files.js";
import { HUNGRY, SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

async function against(before, after) {
  const cwd = scratch({ "old.ach": before, "new.ach": after });
  await achunify(["run", "old.ach", "--out", "old"], { cwd });
  return { cwd, ...(await achunify(["run", "new.ach", "--out", "new", "--baseline", "old"], { cwd })) };
}

test("cases with no id are matched by their problem, and an edited line by its place", async () => {
  const lines = "x + y =? a + b\nx =? a\nx =? a\nh(x) =? a\n";
  expect(await against(lines, `x + y =? u + v\n${lines}`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/0 regressions.*: 1 added\n/),
  });
  expect(await against(lines, lines.replace("a + b", "a + a"))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("count changed: p1"),
  });
});

test("a baseline that shares no case makes a run incomplete, and reports say so first", async () => {
  const { cwd, status } = await against("one: x =? a", "two: x =? a");
  expect([status, manifestIn(cwd, "new").verdict]).toEqual([3, "incomplete"]);
  expect((await achunify(["report", "new"], { cwd })).stdout).toMatch(
    /^# new\n\n\*\*Verdict: incomplete \(nothing could be compared/,
  );
  expect((await achunify(["report", "new", "--format", "junit"], { cwd })).stdout).toContain('errors="1"');
});

test("an expectation holds only at the κ it was written for, and at those that it implies", async () => {
  const problem = "h(y) + a =? y + x";
  const entries = [3, "unifiable"].map((wanted) => ({ problem, kappa: 3, expect: wanted }));
  const cwd = scratch({
    "s.jsonl": [...entries, { problem: "x =? h^3(a)", kappa: 2, expect: 0 }, { problem: "x =? a", expect: 1 }],
  });
  expect(await achunify(["run", "s.jsonl", "--kappa", "0..5", "--out", "out"], { cwd })).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(
    rowsIn(cwd, "out")
      .map(({ verdict }) => verdict?.[0] ?? "-")
      .join(""),
  ).toBe(["---p--", "---ppp", "ppp---", "pppppp"].join(""));
  const paper = await achunify(["run", "paper", "--kappa", "0..2", "--out", "paper"], { cwd });
  expect(paper).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("is not checked"),
    stdout: expect.not.stringContaining("published"),
  });
});

test("a scheduled run that answers nothing is incomplete, and does not become the baseline", async () => {
  const { url } = await startRedis();
  const cwd = scratch({ "s.json": JSON.stringify({ timeout: "10ms", problems: [SLOW] }) });
  await achunify(["schedule", "add", "n", "s.json", "--cron", "* * * * * *", "--redis", url], { cwd });
  const { output, child, done } = await startListening(["serve", "--redis", url]);
  await until(() => output.stderr.split("a scheduled run began").length > 2);
  child.kill("SIGTERM");
  const log = jsonLines((await done).stderr);
  expect(log.find(({ msg }) => msg === "a scheduled run ended").verdict).toBe("incomplete");
  expect(log.filter(({ baseline }) => baseline !== undefined)).toEqual([]);
});

test("a split case is not solved while it runs", async () => {
  const { url } = await startRedis();
  const cwd = scratch({ "s.jsonl": [HUNGRY, HUNGRY] });
  const worker = await startWorker(url, "--log-level", "debug");
  start(["run", "s.jsonl", "--count", "--split", "4", "--slice", "20ms", "--redis", url], { cwd });
  await until(() => worker.output.stderr.split('"committed"').length > 6);
  expect(JSON.parse((await achunify(["status", "--json", "--redis", url])).stdout).runs).toMatchObject([
    { cases: 2, solved: 0 },
  ]);
});

test("several runs stand side by side, with ratios, totals by group, and a curve each", async () => {
  const cwd = scratch({ "s.ach": "a-1: x =? a\na-2: x =? b\nb-1: x + y =? u + v" });
  await achunify(["run", "s.ach", "--out", "out"], { cwd });
  const write = (name, change) => {
    mkdirSync(join(cwd, name));
    writeFileSync(join(cwd, name, "run.json"), JSON.stringify(manifestIn(cwd, "out")));
    writeFileSync(
      join(cwd, name, "results.jsonl"),
      rowsIn(cwd, "out")
        .map((row) => `${JSON.stringify({ ...row, ...change(row) })}\n`)
        .join(""),
    );
  };
  write("fast", () => ({ cpuMs: 2 }));
  write("slow", ({ id }) => ({ engine: "rules", cpuMs: 6, ...(id === "b-1" && { status: "timeout", count: null }) }));
  const report = async (...args) => (await achunify(["report", "fast", "slow", ...args], { cwd })).stdout;
  const markdown = await report();
  expect(markdown).toContain(
    "| a | 2 | 2 | 4.00 ms | 2 | 12.0 ms | 3 |\n| b | 1 | 1 | – | 0 | – |  |\n| all | 3 | 3 | 4.00 ms | 2 | 12.0 ms | 3 |",
  );
  expect(markdown).toContain("| a-1 | 10 | 1 | 2.00 ms | 1 | 6.00 ms | 3 |");
  expect((await report("--format", "csv")).split("\n")[1]).toBe(
    "a-1,x =? a,10,algebraic,unifiable,1,2,,1,good,rules,unifiable,1,6,,3,incomplete,FALSE,FALSE",
  );
  expect(await report("--plot", "cactus")).toMatch(/fast \(3 of 3\).*slow \(2 of 3\)/s);
  expect(await report("--plot", "scatter")).toContain("hit a limit");
  expect(await achunify(["report", "fast", "--plot", "time"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs a family"),
  });
});
