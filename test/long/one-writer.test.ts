import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runSuite } from "../../dist/library/index.js";
import { achunify, childrenOf, processes, start, until } from "../support/cli.js";
import { statusText } from "../support/faults.js";
import { manifestIn, rowsIn, scratch } from "../support/files.js";
import { SLOW } from "../support/problems.js";
import { startRedis } from "../support/redis.js";

const UNSHARE = ["unshare", "--user", "--map-root-user", "--pid", "--fork", "--kill-child"];

/** Where the kernel allows no namespace, each process still has the pid 1 in its own eyes. */
const CONTAINED =
  spawnSync(UNSHARE[0], [...UNSHARE.slice(1), "true"]).status === 0
    ? { through: UNSHARE }
    : { env: { NODE_OPTIONS: "--import=data:text/javascript,Object.defineProperty(process,'pid',{value:1})" } };

const RUN = ["run", "s.jsonl", "--out", "out"];
const hasBegun = (cwd) => until(() => existsSync(join(cwd, "out/results.jsonl")));

test("two containers with one host name and one pid cannot both write a folder", async () => {
  const cwd = scratch({ "s.jsonl": [SLOW] });
  start(RUN, { cwd, ...CONTAINED });
  await hasBegun(cwd);
  for (const args of [
    ["resume", "out"],
    [...RUN, "--force"],
  ]) {
    const refusal = await achunify(args, { cwd, ...CONTAINED });
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/process .*:1 is writing this run/) });
  }
});

test("workers in such containers are told apart", async () => {
  const { url } = await startRedis();
  const workers = [1, 2, 3].map(() => start(["worker", "--redis", url], CONTAINED));
  await until(() => workers.every(({ output }) => output.stderr.includes('"ready"')));
  expect((await statusText(url)).match(/:1 /g)).toHaveLength(3);
});

test.each([false, true])("of two runs in one process with one folder, one is refused; force: %s", async (force) => {
  const cwd = scratch({ "s.ach": "x + y =? a + z\n".repeat(500) });
  const run = () => runSuite(join(cwd, "s.ach"), { out: join(cwd, "out"), force, concurrency: 1 });
  const results = await Promise.allSettled([run(), run()]);
  expect(results.map(({ reason }) => reason?.name).sort()).toEqual(["InputError", undefined]);
  expect([manifestIn(cwd, "out").finished, rowsIn(cwd, "out").length]).toEqual([true, 500]);
});

test("a folder whose rows are not as many as its cases is not called finished", async () => {
  const { url } = await startRedis();
  const cwd = scratch({ "s.jsonl": [{ problem: "x =? a" }] });
  const running = start([...RUN, "--redis", url], { cwd });
  await hasBegun(cwd);
  appendFileSync(join(cwd, "out/results.jsonl"), "\n".repeat(1000));
  start(["worker", "--redis", url]);
  expect(await running.done).toMatchObject({ status: 3, stderr: expect.stringContaining("rows for 1 cases") });
  expect(manifestIn(cwd, "out").finished).toBe(false);
});

test("a producer that is killed and not reaped holds no lock", async () => {
  const cwd = scratch({ "s.jsonl": [SLOW] });
  const parent = start(RUN, { cwd, through: ["sh", "-c", '"$@" >log 2>&1 & exec sleep 300', "sh"] });
  await hasBegun(cwd);
  const [{ pid }] = childrenOf(parent);
  process.kill(pid, "SIGKILL");
  await until(() => processes().every((process) => process.pid !== pid));
  expect(process.kill(pid, 0)).toBe(true);
  await achunify(["resume", "out", "--timeout", "10ms"], { cwd });
  expect(manifestIn(cwd, "out").finished).toBe(true);
});

test("a producer that was frozen until its lock lapsed writes nothing more", async () => {
  const cwd = scratch({ "s.jsonl": [{ problem: "x =? a" }, SLOW] });
  const frozen = start(RUN, { cwd });
  const results = join(cwd, "out/results.jsonl");
  await until(() => existsSync(results) && statSync(results).size > 0);
  frozen.child.kill("SIGSTOP");
  utimesSync(join(cwd, "out/run.lock"), 0, 0);
  await achunify(["resume", "out", "--timeout", "10ms"], { cwd });
  const rows = readFileSync(results, "utf8");
  frozen.child.kill("SIGCONT");
  expect(await frozen.done).toMatchObject({ status: 2, stderr: expect.stringContaining("taken over") });
  expect([readFileSync(results, "utf8"), rowsIn(cwd, "out").length]).toEqual([rows, 2]);
});

test("resume clears the lock of a producer that died just after finishing", async () => {
  const cwd = scratch({ "s.jsonl": [{ problem: "x =? a" }] });
  const producer = start(RUN, { cwd });
  const lock = await until(() => existsSync(join(cwd, "out/run.json")) && readFileSync(join(cwd, "out/run.lock")));
  await producer.done;
  writeFileSync(join(cwd, "out/run.lock"), lock);
  expect(await achunify(["resume", "out"], { cwd })).toMatchObject({ status: 0 });
  expect(readdirSync(join(cwd, "out"))).not.toContain("run.lock");
});
