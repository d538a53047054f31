import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, until } from "../support/cli.js";
import { expectUndisturbed, partWay } from "../support/faults.js";
import { manifestIn, scratch } from "../support/files.js";
import { DURABLE, startRedis, startRelay } from "../support/redis.js";

test("Redis is killed and restarted with its log, and all carry on", async () => {
  const redis = await startRedis(DURABLE);
  const { cwd, running, wake } = await partWay(redis.url);
  await redis.restart(wake);
  await running.done;
  await expectUndisturbed(cwd);
});

test("Redis comes back without its last writes, some of which the producer has read", async () => {
  const redis = await startRedis(DURABLE);
  const { cwd, running, worker, wake } = await partWay(redis.url);
  const backup = scratch();
  cpSync(redis.dir, backup, { recursive: true });
  wake();
  await worker.logs("committed", worker.logged("committed") + 10);
  worker.child.kill("SIGSTOP");
  const last = await redis.client.hget(`{achunify}:run:${manifestIn(cwd, "out").id}:meta`, "last");
  await until(() => JSON.parse(readFileSync(join(cwd, "out/checkpoint.json"))).cursor.lastRead >= last);
  await redis.restart(() => cpSync(backup, redis.dir, { recursive: true }));
  wake();
  expect((await running.done).stderr).toContain("Redis has forgotten");
  await expectUndisturbed(cwd);
});

test("Redis is restarted empty, and the producer submits what the folder lacks", async () => {
  const redis = await startRedis();
  const { cwd, running, wake } = await partWay(redis.url);
  await redis.restart(wake);
  expect((await running.done).stderr).toContain("submitting again what the folder lacks");
  await expectUndisturbed(cwd);
});

test("Redis stays away, so the producer gives up; it comes back empty, and resume finishes", async () => {
  const redis = await startRedis();
  const { cwd, running, wake } = await partWay(redis.url, ["--patience", "2s"]);
  await redis.restart(async () => {
    expect(await running.done).toMatchObject({
      status: 3,
      stderr: expect.stringContaining(`achunify resume out --redis ${redis.url}`),
    });
    expect(manifestIn(cwd, "out").finished).toBe(false);
  });
  wake();
  await achunify(["resume", "out", "--redis", redis.url], { cwd });
  await expectUndisturbed(cwd);
});

test("everyone is cut off from Redis until the locks have expired", async () => {
  const redis = await startRedis();
  const relay = await startRelay(redis);
  const { cwd, running, worker, wake } = await partWay(relay.url);
  relay.cut();
  wake();
  await worker.logs("lost Redis");
  await until(async () => (await redis.client.keys("*:lock")).length === 0);
  relay.mend();
  expect((await running.done).stderr).toMatch(/lost Redis.*Redis is back/s);
  await expectUndisturbed(cwd);
});

test.each([
  [
    "a job",
    "a job that is not as it was written",
    async (client, key) => {
      const jobs = await client.hgetall(key("pending"));
      await client.hset(
        key("pending"),
        Object.fromEntries(Object.entries(jobs).map(([id, job]) => [id, job.replaceAll(" + ", " + a + ")])),
      );
    },
  ],
  [
    "a result",
    "a result is not as it was written",
    async (client, key) => {
      const id = await client.xadd(
        key("deliveries"),
        "*",
        "previous",
        await client.hget(key("meta"), "last"),
        "written",
        0,
        "header",
        "{}",
        "output",
        "",
      );
      await client.hset(key("meta"), "last", id);
    },
  ],
  ["the run's record", "is not as it was written", (client, key) => client.hset(key("meta"), "state", "?")],
])("%s is changed in Redis, and is not believed", async (_, complaint, damage) => {
  const { url, client } = await startRedis();
  const { cwd, running, wake } = await partWay(url);
  await damage(client, (name) => `{achunify}:run:${manifestIn(cwd, "out").id}:${name}`);
  wake();
  expect((await running.done).stderr).toContain(complaint);
  await expectUndisturbed(cwd);
});
