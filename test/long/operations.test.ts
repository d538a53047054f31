import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runSuite } from "../../dist/library/index.js";
import { achunify, childrenOf, start, until } from "../support/cli.js";
import { expectUndisturbed, RUN, spawnWorker, workplace } from "../support/faults.js";
import { manifestIn, ROOT, rowsIn, scratch } from "../support/files.js";
import { HUNGRY, SLOW } from "../support/problems.js";
import { freePort, startRedis } from "../support/redis.js";

const statusOn = async (url, ...args) =>
  JSON.parse((await achunify(["status", ...args, "--redis", url, "--json"])).stdout);

/** The keys that do not expire, but for those that BullMQ keeps for an empty queue. */
async function lastingKeys(client) {
  const keys = (await client.keys("*")).filter((key) => !/:jobs:(meta|events|id|marker)$/.test(key));
  const lifetimes = await Promise.all(keys.map((key) => client.pttl(key)));
  return keys.filter((_, index) => lifetimes[index] === -1 || lifetimes[index] > 60_000);
}

test("a detached run is solved with no producer, collected by resume, and then leaves nothing", async () => {
  const { url, client } = await startRedis();
  const cwd = workplace();
  expect(await achunify([...RUN, "--redis", url, "--detach"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("resume out"),
  });
  const { id, finished, caseCount } = manifestIn(cwd, "out");
  expect(finished).toBe(false);
  expect(await statusOn(url, id)).toMatchObject({
    runs: [{ id, name: "s", state: "running", solved: 0, cases: caseCount }],
    workers: [],
  });
  const worker = spawnWorker(url);
  await until(async () => (await statusOn(url)).runs[0].state === "solved");
  expect((await achunify(["status", "--redis", url])).stdout).toMatch(
    new RegExp(`${id} +s +solved .*:${worker.child.pid} `, "s"),
  );
  for (const key of await client.keys("*:run*")) expect(await client.ttl(key)).toBeGreaterThan(6 * 86_400);
  await achunify(["resume", "out", "--redis", url], { cwd });
  await expectUndisturbed(cwd);
  await until(async () => (await lastingKeys(client)).length === 0);
  expect(await achunify(["status", id, "--redis", url])).toMatchObject({ status: 2 });
});

test("cancel stops a running branch, and the folder says which cases were cancelled", async () => {
  const { url } = await startRedis();
  // There is a slot for each of the three jobs, in whatever order they are taken, and no lock lapses on a busy machine.
  const worker = spawnWorker(url, {}, ["--concurrency", "2", "--lock", "10m"]);
  const cwd = scratch({ "s.jsonl": [{ problem: "x =? a" }, SLOW, SLOW] });
  await achunify(["run", "s.jsonl", "--out", "out", "--redis", url, "--detach", "--slice", "10m"], { cwd });
  await worker.logs("claimed");
  const running = start(["resume", "out", "--redis", url], { cwd });
  const other = spawnWorker(url, {}, ["--lock", "10m"]);
  await until(
    () =>
      worker.logged("committed") + other.logged("committed") === 1 &&
      worker.logged("claimed") + other.logged("claimed") === 3,
  );
  expect(await achunify(["cancel", manifestIn(cwd, "out").id, "--redis", url])).toMatchObject({ status: 0 });
  expect(await running.done).toMatchObject({ status: 3 });
  expect(rowsIn(cwd, "out").map(({ status, count }) => [status, count])).toEqual([
    ["unifiable", "1"],
    ["cancelled", null],
    ["cancelled", null],
  ]);
  await until(() => worker.logged("dropped") + other.logged("dropped") === 2);
  await until(() => [worker, other].flatMap(childrenOf).every(({ running }) => !running));
  expect(await achunify(["verify", "out"], { cwd })).toMatchObject({ status: 0 });
});

test("purge leaves nothing, and tells a producer that is collecting the run", async () => {
  const { url, client } = await startRedis();
  const cwd = workplace();
  const running = start([...RUN, "--redis", url], { cwd });
  await until(() => running.output.stderr.includes("waiting for a worker"));
  const purge = () => achunify(["purge", manifestIn(cwd, "out").id, "--redis", url]);
  expect(await purge()).toMatchObject({ status: 0 });
  expect(await running.done).toMatchObject({ status: 3, stderr: expect.stringContaining("purged") });
  expect(await lastingKeys(client)).toEqual([]);
  expect(await purge()).toMatchObject({ status: 2 });
  await achunify(["resume", "out"], { cwd });
  await expectUndisturbed(cwd);
});

test("a small run is not stuck behind a large one", async () => {
  const { url } = await startRedis();
  const cwd = scratch({ "large.jsonl": Array(200).fill(HUNGRY) });
  await achunify(["run", "large.jsonl", "--redis", url, "--detach", "--slice", "100ms"], { cwd });
  await spawnWorker(url).logs("committed", 3);
  expect(await achunify(["run", join(ROOT, "jobs/paper.yaml"), "--redis", url], { cwd })).toMatchObject({ status: 0 });
  expect((await statusOn(url)).runs).toMatchObject([{ name: "large", state: "running", solved: 0 }]);
});

test("a run whose results are not collected is held, and goes on when they are", async () => {
  const { url, client } = await startRedis();
  const cwd = workplace();
  await achunify([...RUN, "--redis", url, "--detach"], { cwd });
  // As if the results that are waiting already left room for one byte.
  const meta = `{achunify}:run:${manifestIn(cwd, "out").id}:meta`;
  await client.hincrby(meta, "written", (await client.hget(meta, "backlogLimit")) - 1);
  const worker = spawnWorker(url);
  await until(async () => (await client.keys("*:admitted")).length === 0);
  expect((await statusOn(url)).runs).toMatchObject([{ state: "held" }]);
  await worker.logs("committed");
  expect(worker.logged("committed")).toBe(1);
  await achunify(["resume", "out", "--redis", url], { cwd });
  await expectUndisturbed(cwd);
});

test("TLS, a user, a password, a database and a prefix work, and the password is written nowhere", async () => {
  const dir = scratch();
  const [key, certificate] = [join(dir, "key.pem"), join(dir, "certificate.pem")];
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync(
    "openssl",
    ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate, ...subject],
    { stdio: "pipe" },
  );
  const port = await freePort();
  const tls = [
    "--tls-port",
    String(port),
    "--tls-key-file",
    key,
    "--tls-cert-file",
    certificate,
    "--tls-auth-clients",
    "no",
  ];
  const { client } = await startRedis(tls, { dir, ports: [port] });
  // The user may touch no key outside the prefix, and so none outside its hash slot.
  await client.acl("SETUSER", "lab", "on", ">s3cret/pw", "~{team}:*", "+@all");
  const url = `rediss://lab:s3cret%2Fpw@127.0.0.1:${port}/5`;
  const env = { NODE_EXTRA_CA_CERTS: certificate, ACHUNIFY_PREFIX: "team" };
  const cwd = workplace();
  const detached = await achunify([...RUN, "--redis", url, "--detach"], { cwd, env });
  expect(await client.info("keyspace")).toMatch(/^# Keyspace\s+db5:\S+\s*$/);
  const worker = spawnWorker(url, env);
  const resumed = await achunify(["resume", "out", "--redis", url, "--log-level", "debug"], { cwd, env });
  await expectUndisturbed(cwd);
  const refused = await achunify(["status", "--redis", url.replace("lab:", "lab:wrong-")], { env });
  expect(refused).toMatchObject({ status: 3, stderr: expect.stringContaining("WRONGPASS") });
  const files = readdirSync(join(cwd, "out")).map((name) => readFileSync(join(cwd, "out", name), "latin1"));
  expect(JSON.stringify([detached, resumed, refused, worker.output, files])).not.toContain("s3cret");
});

test("replacing a detached run takes it off Redis", async () => {
  const { url } = await startRedis();
  const cwd = workplace();
  for (const _ of [1, 2]) await achunify([...RUN, "--redis", url, "--detach", "--force"], { cwd });
  expect((await statusOn(url)).runs).toMatchObject([{ id: manifestIn(cwd, "out").id }]);
});

test("a program is told why its run stalls", async () => {
  const { url } = await startRedis();
  const stopping = new AbortController();
  const options = { redis: url, out: join(scratch(), "out"), signal: stopping.signal };
  const stalled = runSuite([{ problem: "x =? a" }], { ...options, onWarning: (message) => stopping.abort(message) });
  await expect(stalled).rejects.toMatch(/waiting for a worker: no worker is running/);
});
