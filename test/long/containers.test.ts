/** No container engine is needed: the limits are those that a process reads, in files like the kernel's. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { achunify, childrenOf, start, until } from "../support/cli.js";
import { seeing, spawnWorker } from "../support/faults.js";
import { ROOT, rowsIn, scratch } from "../support/files.js";
import { HUNGRY, SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

const MANY_CORES = `--import=data:text/javascript,import%20os%20from'node:os';import%20m%20from'node:module';os.availableParallelism=()=>64;os.totalmem=()=>2**40;m.syncBuiltinESMExports()`;
const V2 = { "proc/self/cgroup": "0::/pod/box\n" };
const V1 = { "proc/self/cgroup": "4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n" };

test.each([
  ["no limit", { ...V2, "sys/fs/cgroup/pod/box/cpu.max": "max 100000", "sys/fs/cgroup/pod/box/memory.max": "max" }, 64],
  ["a quota above it", { ...V2, "sys/fs/cgroup/pod/cpu.max": "250000 100000" }, 3],
  ["little memory", { ...V2, "sys/fs/cgroup/pod/box/memory.max": `${6 * 2 ** 30}` }, 2],
  [
    "version 1",
    { ...V1, "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "400000", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000" },
    4,
  ],
])("a worker in a cgroup with %s takes as many slots as fit", async (_, files, slots) => {
  const env = { NODE_OPTIONS: `${seeing(files).env.NODE_OPTIONS} ${MANY_CORES}` };
  const { output } = start(["worker", "--redis", (await startRedis()).url], { env });
  await until(() => output.stderr.includes('"ready"'));
  expect(output.stderr).toContain(`"concurrency":${slots},`);
});

test("a case gets no more memory than its container has", async () => {
  const { env } = seeing({ ...V2, "sys/fs/cgroup/memory.max": `${280 * 2 ** 20}` });
  const cwd = scratch({ "s.jsonl": [HUNGRY] });
  await achunify(["run", "s.jsonl", "--out", "out", "--engine", "rules", "--slice", "1h"], { cwd, env });
  expect(rowsIn(cwd, "out")).toMatchObject([{ status: "memory" }]);
});

test("a solver process that the kernel kills for memory gives `memory`", async () => {
  const { url } = await startRedis();
  const { root, env } = seeing({ ...V2, "sys/fs/cgroup/pod/box/memory.events": "oom 0\noom_kill 7\n" });
  const worker = spawnWorker(url, env);
  const cwd = scratch({ "s.jsonl": [SLOW] });
  const running = start(["run", "s.jsonl", "--out", "out", "--redis", url], { cwd });
  const { pid } = await until(() => childrenOf(worker)[0]);
  writeFileSync(join(root, "sys/fs/cgroup/pod/box/memory.events"), "oom 1\noom_kill 8\n");
  process.kill(pid, "SIGKILL");
  await running.done;
  expect(rowsIn(cwd, "out")).toMatchObject([{ status: "memory", reason: expect.stringContaining("kernel") }]);
});

test("in Compose, the monitor restarts, and has the suites and the runs of the producer", () => {
  const { services, volumes } = parse(readFileSync(join(ROOT, "docker-compose.yml"), "utf8"), { merge: true });
  expect(services.monitor).toMatchObject({ restart: "unless-stopped", volumes: services.producer.volumes });
  expect(services.monitor.volumes.join()).toMatch(/:\/app\/suites:ro.*runs:\/app\/runs/);
  expect(volumes).toHaveProperty("runs");
});

test.each(["redis://:s3cret%zz@127.0.0.1:1", "redis+sentinel://:s3cret@127.0.0.1:1", "redis://:s3cret@a:1,b:2"])(
  "the URL %s gets one line that does not quote it",
  async (url) => {
    const { status, stderr } = await achunify(["status", "--redis", url]);
    expect([status, /^error: .*Redis URL.*\n$/.test(stderr), stderr.includes("s3cret")]).toEqual([2, true, false]);
  },
);
