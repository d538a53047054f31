import { once } from "node:events";
import { get } from "node:http";
import { expect, test } from "vitest";
import { achunify, startListening, until } from "../support/cli.js";
import { manifestIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

const textAt = async (url, options) => (await fetch(url, options)).text();
const statusAt = async (url, options) => (await fetch(url, options)).status;

test("serve and a worker offer metrics, and their health follows Redis", async () => {
  const redis = await startRedis();
  const cwd = scratch({ "s.ach": "x =? a\nx =? b" });
  await achunify(["run", "s.ach", "--out", "out", "--redis", redis.url, "--detach"], { cwd });
  const [serve, worker] = await Promise.all([
    startListening(["serve", "--redis", redis.url]),
    startListening(["worker", "--redis", redis.url, "--concurrency", "3"]),
  ]);
  await until(async () => (await textAt(`${worker.url}metrics`)).includes("achunify_worker_jobs_total 2\n"));
  const metrics = await textAt(`${serve.url}metrics`);
  expect(metrics).toContain(`achunify_run_cases_solved{run="${manifestIn(cwd, "out").id}"} 2\n`);
  expect(metrics).toContain("achunify_slots 3\n");
  const health = async () => String(await Promise.all([serve, worker].map(({ url }) => statusAt(`${url}healthz`))));
  expect(await health()).toBe("200,200");
  await redis.restart(() => until(async () => (await health()) === "503,503"));
  await until(async () => (await health()) === "200,200");
});

test("with a token, only /healthz is open", async () => {
  const { url } = await startListening(["serve", "--redis", (await startRedis()).url], {
    env: { ACHUNIFY_TOKEN: "sesame" },
  });
  const paths = ["", "metrics", "status.json", "queues/api/queues", "healthz"];
  const statuses = (token) =>
    Promise.all(paths.map((path) => statusAt(url + path, { headers: { authorization: `Bearer ${token}` } })));
  expect(await statuses("barley")).toEqual([401, 401, 401, 401, 200]);
  expect(await statuses("sesame")).toEqual([200, 200, 200, 200, 200]);
});

test("without a token, it answers only to a loopback name, and listens nowhere else", async () => {
  const { url: redis } = await startRedis();
  const { url } = await startListening(["serve", "--redis", redis]);
  const [response] = await once(get(url, { headers: { host: "elsewhere.test" } }), "response");
  expect(response.resume().statusCode).toBe(403);
  for (const command of ["serve", "worker"]) {
    // No machine has this address, so even a broken guard would open nothing.
    const refusal = await achunify([command, "--redis", redis, "--port", "0", "--host", "192.0.2.1"]);
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining("needs --token") });
  }
});
