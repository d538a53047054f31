import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { readRun, runSuite } from "../../dist/library/index.js";
import { openPage } from "../support/browser.js";
import { achunify, startListening, until } from "../support/cli.js";
import { jsonLines, manifestIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

const suiteOf = (counted, lost, timed) => ({
  "s.json": JSON.stringify({
    limit: 100,
    problems: [
      { id: "counted", problem: counted },
      { id: "lost", problem: lost },
    ],
    include: "t.json",
  }),
  "t.json": JSON.stringify({ repeat: 3, problems: [{ id: "timed", problem: timed }] }),
});

/** The timed problem keeps its answer, and takes hundreds of times as long to read. */
const BEFORE = suiteOf("x + y =? a + b", "x + y =? u + v", "x =? a");
const AFTER = suiteOf("x + y =? a + b + c", "x + y + z =? u + v + w", `x =? a${", x =? a".repeat(3000)}`);

const PLANTED = [/count changed: counted.*2 . 6/, /(count changed|answer lost): lost/, /slower: timed/];

test("a changed count, a lost answer and a slow-down show in the exit status, the library and every report", async () => {
  const cwd = scratch(BEFORE);
  await achunify(["run", "s.json", "--out", "old"], { cwd });
  writeFileSync(join(cwd, "t.json"), AFTER["t.json"]);
  writeFileSync(join(cwd, "s.json"), suiteOf("x + y =? a + b + c", "x + y =? u + v")["s.json"]);
  const args = ["run", "s.json", "--out", "new", "--baseline", "old", "--limit", "6"];
  expect(await achunify(args, { cwd })).toMatchObject({ status: 1, stdout: expect.stringContaining("3 regressions") });
  const again = await runSuite(join(cwd, "s.json"), { out: join(cwd, "again"), baseline: join(cwd, "old"), limit: 6 });
  renameSync(join(cwd, "old"), join(cwd, "gone"));
  for (const { verdict, changes } of [again, readRun(join(cwd, "new"))])
    expect([verdict, changes.map(({ kind }) => kind)]).toEqual(["failed", ["count", "lost", "slower"]]);
  expect(manifestIn(cwd, "new").verdict).toBe("failed");
  expect(await achunify(["resume", "new"], { cwd })).toMatchObject({ status: 1 });
  const report = async (format) => (await achunify(["report", "new", "--format", format], { cwd })).stdout;
  for (const format of ["markdown", "latex", "html"])
    expect(await report(format)).toMatch(
      /Verdict: failed \(3 regressions.*count changed: counted.*answer lost: lost.*slower: timed.*(Problem|problem)/s,
    );
  expect(await report("junit")).toMatch(/failures="3".*value="failed".*count changed.*answer lost.*slower/s);
  expect(await report("csv")).toMatch(
    /runVerdict,change,regression.*,failed,count,TRUE.*,failed,lost,TRUE.*,failed,slower,TRUE/s,
  );
});

test("the page of a schedule shows them, links to them, and moves its baseline only when told to", async () => {
  const { url } = await startRedis();
  const cwd = scratch(BEFORE);
  const schedule = (...args) => achunify(["schedule", ...args, "--redis", url], { cwd });
  await schedule("add", "often", "s.json", "--cron", "* * * * * *");
  const server = await startListening(["serve", "--redis", url]);
  const ended = () =>
    jsonLines(server.output.stderr.replace(/.*$/, "")).filter(({ msg }) => msg === "a scheduled run ended");
  await until(() => ended().length > 0);
  for (const [name, text] of Object.entries(AFTER)) writeFileSync(join(cwd, name), text);
  const hasAll = ({ folder }) => readRun(folder).changes.filter(({ regression }) => regression).length === 3;
  const { folder } = await until(
    () =>
      ended()
        .filter(({ verdict }) => verdict === "regression")
        .filter(hasAll)[1],
  );
  const { page, errors } = await openPage();
  await page.goto(server.url);
  expect(await page.getByRole("img", { name: "Cases answered: 3 → 2" }).count()).toBe(1);
  const row = page.getByRole("row", { name: basename(folder) });
  expect(await row.innerText()).toMatch(/regression\s+2 of 3/);
  for (const [name, where] of [
    ["changes", "body"],
    ["report", ".verdict"],
  ]) {
    await page.goto(server.url);
    await row.getByRole("link", { name }).click();
    for (const planted of PLANTED) expect(await page.locator(where).innerText()).toMatch(planted);
  }
  expect(errors).toEqual([]);
  expect((await fetch(`${server.url}schedules/often/..%2F../report`)).status).toBe(404);
  expect(await schedule("accept", "often", "2001")).toMatchObject({ status: 2 });
  expect(await schedule("accept", "often", basename(folder))).toMatchObject({ status: 0 });
  const after = await until(() => ended().find(({ verdict }) => verdict === "incomplete"));
  expect(JSON.parse(readFileSync(join(after.folder, "changes.json"), "utf8")).baseline).toBe(folder);
  expect(readdirSync(join(cwd, "runs/often"))).toContain(basename(ended()[0].folder));
  server.child.kill("SIGTERM");
  await server.done;
});
