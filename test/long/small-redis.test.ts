/** A Redis with little memory, a limit on the size of requests, or a fault that fails our commits. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, start, startListening, until } from "../support/cli.js";
import { expectUndisturbed, healthOf, partWay, RUN, spawnWorker, statusText, workplace } from "../support/faults.js";
import { manifestIn, rowsIn, scratch } from "../support/files.js";
import { startRedis, startRelay } from "../support/redis.js";

const MILLION = "x + x + x =? u + v + w + y\n";

test("a detached run with much output is held before Redis is full, and resume drains it", async () => {
  const { url, client } = await startRedis(["--maxmemory", "30mb"]);
  const cwd = scratch({ "s.ach": MILLION.repeat(6) });
  await achunify(["run", "s.ach", "--out", "out", "--redis", url, "--detach"], { cwd });
  spawnWorker(url);
  await until(async () => (await statusText(url)).includes("results fill its quota of Redis memory"));
  expect(await achunify(["resume", "out", "--redis", url], { cwd })).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out").map(({ count }) => count)).toEqual(Array(6).fill("1044569"));
  expect(await client.info("errorstats")).not.toContain("OOM");
});

test("a suite that is larger than Redis is detached in part, and resume does the rest", async () => {
  const { url, client } = await startRedis(["--maxmemory", "6mb"]);
  const cwd = scratch({ "s.ach": `x =? a${" + b".repeat(50)}\n`.repeat(30_000) });
  const detached = await achunify(["run", "s.ach", "--out", "out", "--redis", url, "--detach"], { cwd });
  expect(detached).toMatchObject({ status: 0, stderr: expect.stringContaining("resume submits the rest") });
  spawnWorker(url);
  expect(await achunify(["resume", "out", "--redis", url], { cwd })).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out").map(({ id }) => id)).toEqual(Array.from({ length: 30_000 }, (_, i) => `p${i + 1}`));
  expect(await client.info("errorstats")).not.toContain("OOM");
});

test("a Redis that others have filled is named everywhere, and still gives up its results", async () => {
  const { url, client } = await startRedis();
  const serve = await startListening(["serve", "--redis", url]);
  const { cwd, running, worker, wake } = await partWay(url, ["--detach"], ["--port", "0"]);
  await running.done;
  await client.config("SET", "maxmemory", "1");
  wake();
  for (const process of [worker, serve]) await until(async () => /^503 .*Redis is full/.test(await healthOf(process)));
  expect(await statusText(url)).toContain("Redis is full");
  expect(await (await fetch(serve.url)).text()).toContain("Redis is full");
  expect(await achunify(["resume", "out", "--redis", url, "--patience", "1s"], { cwd })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/error: .*Redis is full/),
  });
  expect(readFileSync(join(cwd, "out/results.jsonl"), "utf8")).not.toBe("");
  expect(await achunify(["cancel", manifestIn(cwd, "out").id, "--redis", url])).toMatchObject({ status: 0 });
  await achunify(["resume", "out", "--redis", url], { cwd });
  expect(manifestIn(cwd, "out").finished).toBe(true);
  await client.config("SET", "maxmemory", "0");
  await achunify(["resume", "out", "--redis", url, "--retry"], { cwd });
  expect(rowsIn(cwd, "out").filter(({ status }) => status === "cancelled")).toEqual([]);
});

test("requests of 1 MB at most carry a large problem and a large result", async () => {
  const { url } = await startRedis(["--proto-max-bulk-len", "1mb", "--client-query-buffer-limit", "1mb"]);
  const cwd = scratch({ "s.jsonl": [{ problem: MILLION.trim() }, { problem: "x =? a", meta: "é".repeat(2 ** 20) }] });
  const worker = spawnWorker(url);
  const finished = await achunify(["run", "s.jsonl", "--out", "out", "--redis", url, "--slice", "1m"], { cwd });
  expect(finished).toMatchObject({ status: 0, stderr: expect.not.stringContaining("Redis") });
  expect(rowsIn(cwd, "out").map(({ count, meta }) => [count, meta?.length])).toEqual([
    ["1044569", undefined],
    ["1", 2 ** 20],
  ]);
  expect(worker.logged("lost Redis")).toBe(0);
  expect(await achunify(["unifiers", "out", "p2"], { cwd })).toMatchObject({
    stdout: expect.stringContaining("x = a"),
  });
});

test("a commit on which the connection always drops ends its run, with the cause", async () => {
  const redis = await startRedis();
  const relay = await startRelay(redis, /"problem":"x =\? poison"/);
  const cwd = scratch({ "s.ach": "x =? poison" });
  const worker = spawnWorker(relay.url);
  expect(await achunify(["run", "s.ach", "--out", "out", "--redis", redis.url], { cwd })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/error: Redis refuses the results of this run: .*drops the connection on a commit/),
  });
  expect(await statusText(redis.url)).toMatch(/refused.*drops the connection/s);
  expect(worker.logged("claimed")).toBe(5);
});

test("a commit that fails half way ends its run, and leaves no wrong row", async () => {
  const { url, client } = await startRedis();
  const cwd = workplace();
  const running = start([...RUN, "--redis", url], { cwd });
  await until(async () => (await client.keys("*:pending")).length > 0);
  await client.acl("SETUSER", "default", "-hincrbyfloat");
  spawnWorker(url);
  expect(await running.done).toMatchObject({ status: 3, stderr: expect.stringContaining("Redis refuses the results") });
  await client.acl("SETUSER", "default", "+@all");
  await achunify(["resume", "out", "--redis", url], { cwd });
  await expectUndisturbed(cwd);
});
