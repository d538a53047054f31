import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { childrenOf, start, until } from "../support/cli.js";
import { spawnWorker } from "../support/faults.js";
import { rowsIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

/** A solver process counts as hung after ten timeouts and a minute. Here the clock is the subject. */
const SUSPENSION_MS = 10 * 4000 + 62_000;

test("the time for which a worker is suspended is no case's time", { timeout: 240_000 }, async () => {
  const { url } = await startRedis();
  const worker = spawnWorker(url, {}, ["--lock", "30d"]);
  const cwd = scratch({ "s.ach": "x + x + x =? u + v + w + y" });
  const running = start(["run", "s.ach", "--out", "out", "--redis", url, "--timeout", "4s", "--slice", "1h"], { cwd });
  const solver = await until(() => childrenOf(worker)[0]);
  for (const pid of [worker.child.pid, solver.pid]) process.kill(pid, "SIGSTOP");
  await setTimeout(SUSPENSION_MS);
  for (const pid of [worker.child.pid, solver.pid]) process.kill(pid, "SIGCONT");
  expect(await running.done).toMatchObject({ status: 0, stderr: expect.stringContaining("waiting for a worker") });
  const [{ count, wallMs }] = rowsIn(cwd, "out");
  expect([count, wallMs < SUSPENSION_MS]).toEqual(["1044569", true]);
});
