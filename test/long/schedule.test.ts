import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, startListening, startWorker, until } from "../support/cli.js";
import { signalBefore, spawnWorker } from "../support/faults.js";
import { jsonLines, rowsIn, scratch } from "../support/files.js";
import { SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

async function scheduled() {
  const { url } = await startRedis();
  const cwd = scratch({ "s.ach": "pair: x + y =? a + b\n" });
  const schedule = (...args) => achunify(["schedule", ...args, "--redis", url], { cwd });
  const out = join(cwd, "runs/often");
  const history = () =>
    (existsSync(out) ? readdirSync(out).sort() : [])
      .filter((name) => existsSync(join(out, name, "tick.json")))
      .map((name) => ({ folder: join(out, name), ...JSON.parse(readFileSync(join(out, name, "tick.json"), "utf8")) }));
  return { url, cwd, schedule, history, serve: () => startListening(["serve", "--redis", url]) };
}

test("with two servers each scheduled run is carried out once, and a planted regression is caught until it is mended", async () => {
  const { cwd, schedule, history, serve } = await scheduled();
  expect(await schedule("add", "often", "s.ach", "--cron", "* * * * * *")).toMatchObject({ status: 0 });
  const servers = await Promise.all([serve(), serve()]);
  await until(() => history().length >= 2);
  writeFileSync(join(cwd, "s.ach"), "pair: x + y =? a + b + c\n");
  await until(() => history().filter(({ verdict }) => verdict === "regression").length >= 2);
  expect(history().at(-1).summary).toContain("count changed: pair at κ = 10 (algebraic): 2 → 6");
  expect(await (await fetch(servers[0].url)).text()).toMatch(/Schedule often.*regression.*good/s);
  writeFileSync(join(cwd, "s.ach"), "pair: x + y =? b + a\n");
  await until(() => history().at(-1).verdict === "good");
  const begun = servers
    .flatMap(({ output }) => jsonLines(output.stderr))
    .filter(({ msg }) => msg === "a scheduled run began");
  expect(new Set(begun.map(({ folder }) => folder)).size).toBe(begun.length);
  for (const { child } of servers) child.kill("SIGTERM");
  expect(await Promise.all(servers.map(({ done }) => done))).toMatchObject([{ status: 0 }, { status: 0 }]);
});

test("a scheduled run that a restart cuts short is finished in its own folder, by the workers", async () => {
  const { url, schedule, history, serve } = await scheduled();
  const [worker, first] = await Promise.all([startWorker(url), serve()]);
  await schedule("add", "often", "s.ach", "--cron", "* * * * * *");
  await until(() => first.output.stderr.includes("a scheduled run began"));
  first.child.kill("SIGKILL");
  await first.done;
  const { folder } = jsonLines(first.output.stderr).find(({ msg }) => msg === "a scheduled run began");
  const second = await serve();
  expect(await until(() => history().find((run) => run.folder === folder))).toMatchObject({ verdict: "good" });
  expect(rowsIn(folder)).toMatchObject([{ count: "2", workers: [expect.stringMatching(`:${worker.child.pid}$`)] }]);
  second.child.kill("SIGTERM");
  await second.done;
});

test("schedules are checked, listed and removed", async () => {
  const { schedule } = await scheduled();
  for (const bad of [
    ["../x", "s.ach"],
    ["n", "gone.ach"],
    ["n", "s.ach", "--tz", "Mars/Base"],
    ["n", "s.ach", "--cron", "2"],
    ["n", "s.ach", "--cron", "0 25 * * *"],
  ]) {
    expect(await schedule("add", "--cron", "0 2 * * *", ...bad)).toMatchObject({ status: 2 });
  }
  await schedule("add", "n", "s.ach", "--cron", "0 2 * * *", "--tz", "Asia/Tokyo");
  expect(JSON.parse((await schedule("list", "--json")).stdout)).toMatchObject([
    { name: "n", next: expect.stringMatching(/T17:00:00/) },
  ]);
  expect(await schedule("remove", "n")).toMatchObject({ status: 0 });
  expect(await schedule("remove", "n")).toMatchObject({ status: 2 });
  expect((await schedule("list")).stdout).toBe("0 schedules\n");
});

test("a scheduled run whose last worker leaves goes on by itself, and no other schedule waits for it", async () => {
  const { url, cwd, schedule, history, serve } = await scheduled();
  writeFileSync(join(cwd, "slow.json"), JSON.stringify({ timeout: "2s", problems: [SLOW] }));
  const worker = spawnWorker(url, signalBefore("SIGKILL", "RedisLedger", "commit", "() => true"));
  const [server] = await Promise.all([serve(), worker.logs("ready")]);
  await schedule("add", "slow", "slow.json", "--cron", "* * * * * *");
  await worker.done;
  await schedule("add", "often", "s.ach", "--cron", "* * * * * *");
  const ends = () => jsonLines(server.output.stderr).filter(({ msg }) => msg === "a scheduled run ended");
  await until(() => history().length > 0 && ends().some((end) => end.schedule === "slow"));
  expect(ends().find((end) => end.schedule === "slow").verdict).toBe("incomplete");
  expect(server.output.stderr).toMatch(/no worker is running.*a scheduled run goes on without the workers/);
  server.child.kill("SIGTERM");
  await server.done;
});

test("a long scheduled run holds up no other schedule", async () => {
  const { cwd, schedule, history, serve } = await scheduled();
  writeFileSync(join(cwd, "slow.jsonl"), JSON.stringify(SLOW));
  const server = await serve();
  await schedule("add", "slow", "slow.jsonl", "--cron", "* * * * * *");
  await until(() => server.output.stderr.includes("a scheduled run began"));
  await schedule("add", "often", "s.ach", "--cron", "* * * * * *");
  await until(() => history().length >= 2);
  expect(readdirSync(join(cwd, "runs/slow"))).toHaveLength(1);
  server.child.kill("SIGTERM");
  await server.done;
});

test("an H in a pattern is replaced by a fixed value", async () => {
  const { schedule } = await scheduled();
  await schedule("add", "n", "s.ach", "--cron", "H H(1-3) * * THU");
  expect(JSON.parse((await schedule("list", "--json")).stdout)[0].cron).toMatch(/^\d+ [1-3] \* \* THU$/);
});
