import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, childrenOf, processes, start, until, untilStopped } from "../support/cli.js";
import { expectUndisturbed, preloading, RUN, signalBefore, spawnWorker, workplace } from "../support/faults.js";
import { manifestIn, rowsIn, scratch } from "../support/files.js";
import { SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

const HAS_CHILDREN = "(_, outcome) => outcome.updates.some((update) => update.opened > 0)";

async function begin() {
  const redis = await startRedis();
  const cwd = workplace();
  return { ...redis, cwd, running: start([...RUN, "--redis", redis.url], { cwd }) };
}

async function beginSlow() {
  const redis = await startRedis();
  const worker = spawnWorker(redis.url, {}, ["--lock", "1h"]);
  const cwd = scratch({ "s.jsonl": [SLOW] });
  await achunify(["run", "s.jsonl", "--out", "out", "--redis", redis.url, "--detach"], { cwd });
  await worker.logs("claimed");
  return { ...redis, worker, solver: await until(() => childrenOf(worker)[0]) };
}

const untilGone = ({ pid }) => until(() => processes().every((process) => process.pid !== pid));

test.each([
  ["in the middle of a job", () => signalBefore("SIGKILL", "RedisLedger", "commit", HAS_CHILDREN)],
  [
    "between its commit and queueing the children",
    () => signalBefore("SIGKILL", "Cluster", "enqueue", "(_, a) => a?.jobs.length > 0"),
  ],
])("a worker is killed %s", async (_, sabotage) => {
  const { url, cwd, running } = await begin();
  expect(await spawnWorker(url, sabotage()).done).toMatchObject({ status: null });
  spawnWorker(url);
  await running.done;
  await expectUndisturbed(cwd);
});

test("a worker is frozen past its lock, and commits a job that another has finished", async () => {
  const { url, cwd, running } = await begin();
  const frozen = spawnWorker(url, signalBefore("SIGSTOP", "RedisLedger", "commit", HAS_CHILDREN));
  await frozen.logs("signalling myself");
  await untilStopped(frozen.child);
  const [, job] = [...frozen.output.stderr.matchAll(/"job":"(\w+)"[^\n]*"claimed"/g)].at(-1);
  const other = spawnWorker(url);
  await until(() => new RegExp(`"job":"${job}".*"committed"`).test(other.output.stderr));
  frozen.child.kill("SIGCONT");
  await frozen.logs("dropped");
  await running.done;
  await expectUndisturbed(cwd);
});

test("a busy solver process ends when its worker is killed", async () => {
  const { worker, solver } = await beginSlow();
  worker.child.kill("SIGKILL");
  await untilGone(solver);
  expect(worker.logged("committed")).toBe(0);
});

test("solver processes that are killed now and then cost no case", async () => {
  const { url, cwd, running } = await begin();
  const flaky = `
    const { appendFileSync, statSync } = await import("node:fs");
    const counter = ${JSON.stringify(join(cwd, "counter"))};
    const send = process.send?.bind(process);
    if (send) process.send = (...args) => {
      appendFileSync(counter, ".");
      return [3, 4, 12, 20].includes(statSync(counter).size) ? process.kill(process.pid, "SIGKILL") : send(...args);
    };`;
  const worker = spawnWorker(url, preloading(flaky));
  await running.done;
  expect(worker.logged("a solver process died")).toBeGreaterThan(1);
  await expectUndisturbed(cwd);
});

test.each([
  ["error", 'throw new TypeError("a bug")', 3],
  ["memory", "for (const hoard = []; ; ) hoard.push(new Array(1e6).fill(0))", 1],
])("a case that always ends its process with %s is tried a bounded number of times", async (status, fault, tries) => {
  const { url } = await startRedis();
  const poison = `
    const emit = process.emit;
    process.emit = (event, ...args) => {
      if (event === "message" && JSON.stringify(args).includes("poison")) ${fault};
      return emit.call(process, event, ...args);
    };`;
  const worker = spawnWorker(url, preloading(poison));
  const cwd = scratch({ "s.ach": "x =? a\nx =? poison\nx =? b" });
  expect(await achunify(["run", "s.ach", "--out", "out", "--redis", url, "--memory", "100MB"], { cwd })).toMatchObject({
    status: 3,
  });
  expect(rowsIn(cwd, "out").map((row) => row.status)).toEqual(["unifiable", status, "unifiable"]);
  expect(rowsIn(cwd, "out")[1].cpuMs).toBeGreaterThan(0);
  expect(worker.logged("a solver process died")).toBe(tries);
});

test("a worker that fails everything blames no case, and takes jobs again once it is mended", async () => {
  const { url, cwd, running } = await begin();
  const marker = join(cwd, "broken");
  writeFileSync(marker, "");
  const isBroken = `(await import("node:fs")).existsSync(${JSON.stringify(marker)})`;
  const worker = spawnWorker(url, preloading(`if (process.send && ${isBroken}) process.exit(9);`));
  await worker.logs("taking no jobs");
  await until(async () => (await achunify(["status", "--redis", url])).stdout.includes("fail on any problem"));
  expect(worker.logged("claimed")).toBe(1);
  rmSync(marker);
  await running.done;
  await expectUndisturbed(cwd);
});

test("with no Redis, solver processes that cannot start leave the run unfinished", async () => {
  const cwd = workplace();
  const { status, stderr } = await achunify(RUN, { cwd, env: preloading("if (process.send) process.exit(9);") });
  expect({ status, stderr }).toEqual({
    status: 3,
    stderr: expect.stringMatching(/fail on any problem.*\nto go on: achunify resume out/),
  });
  await achunify(["resume", "out"], { cwd });
  await expectUndisturbed(cwd);
});

test("on SIGTERM a worker hands back a job that it cannot finish", async () => {
  const { url, worker, solver } = await beginSlow();
  worker.child.kill("SIGTERM");
  expect(await worker.done).toMatchObject({ status: 0 });
  await untilGone(solver);
  // Its lock would have held for an hour.
  await spawnWorker(url).logs("claimed");
});

test("a worker that is stopped in the middle of a run costs nothing", async () => {
  const { url, cwd, running } = await begin();
  expect(await spawnWorker(url, signalBefore("SIGTERM", "RedisLedger", "commit", HAS_CHILDREN)).done).toMatchObject({
    status: 0,
  });
  spawnWorker(url);
  await running.done;
  await expectUndisturbed(cwd);
});

test("on SIGTERM a worker exits even with Redis gone", async () => {
  const { worker, crash } = await beginSlow();
  await crash();
  worker.child.kill("SIGTERM");
  expect(await worker.done).toMatchObject({ status: 0, stderr: expect.stringContaining("could not hand back") });
});

test("on SIGTERM a worker exits even if Redis stopped answering before it was ready", async () => {
  const { url, client } = await startRedis();
  await client.client("PAUSE", 3_600_000, "WRITE");
  const worker = start(["worker", "--redis", url]);
  await until(async () => !/^blocked_clients:0/m.test(await client.info("clients")));
  worker.child.kill("SIGTERM");
  expect(await worker.done).toMatchObject({ status: 0, stderr: expect.not.stringContaining('"ready"') });
});

test("a second signal ends a worker without waiting", async () => {
  const { worker, solver } = await beginSlow();
  worker.child.kill("SIGTERM");
  worker.child.kill("SIGINT");
  expect(await worker.done).toMatchObject({ status: 3 });
  expect(worker.logged("stopped")).toBe(0);
  await untilGone(solver);
});

test("a worker of another protocol leaves the jobs to others, and says why", async () => {
  const { url, cwd, running } = await begin();
  const hook = `export async function load(url, context, next) {
    const loaded = await next(url, context);
    return url.endsWith("/protocol/index.js") ? { ...loaded, source: String(loaded.source).replace(/PROTOCOL_VERSION = \\d+/, "PROTOCOL_VERSION = 999") } : loaded;
  }`;
  const register = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});`;
  const stranger = spawnWorker(url, preloading(register));
  await stranger.logs("leaving jobs of protocol");
  expect(stranger.output.stderr).toContain("this worker speaks 999");
  expect(existsSync(join(cwd, "out")) && manifestIn(cwd, "out").finished).toBe(false);
  spawnWorker(url);
  await running.done;
  expect(stranger.logged("claimed")).toBe(0);
  await expectUndisturbed(cwd);
});
