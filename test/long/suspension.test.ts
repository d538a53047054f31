import { expect, test } from "vitest";
import { childrenOf, start, until, untilStopped } from "../support/cli.js";
import { preloading, spawnWorker } from "../support/faults.js";
import { rowsIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

/** A solver process counts as hung after ten timeouts and a minute, which is 21 minutes here. */
const LIMITS = ["--timeout", "2m", "--slice", "1h"];
const SUSPENSION_MS = 30 * 60_000;

/**
 * Makes a short SIGSTOP look like a long suspension. On waking, the clock has jumped, and the worker's timers that fell
 * due meanwhile all fire. The solver process stops itself, so that it is suspended in the middle of its search.
 */
const LONG_SUSPENSION = `
  const now = performance.now.bind(performance);
  const jump = () => (performance.now = () => now() + ${SUSPENSION_MS});
  if (process.send) {
    const { prototype } = (await import(DIST + "/shared/solver/index.js")).Budget;
    const { inspect } = prototype;
    let inspections = 0;
    prototype.inspect = function () {
      if (++inspections === 100) {
        process.kill(process.pid, "SIGSTOP");
        jump();
      }
      return inspect.call(this);
    };
  } else {
    const { setTimeout: set, clearTimeout: clear } = globalThis;
    const due = new Map();
    globalThis.clearTimeout = (timer) => (due.delete(timer), clear(timer));
    globalThis.setTimeout = (callback, ms, ...args) => {
      const fire = () => (clearTimeout(timer), callback(...args));
      const timer = set(fire, ms);
      if (ms <= ${SUSPENSION_MS}) due.set(timer, fire);
      return timer;
    };
    process.on("SIGCONT", () => {
      jump();
      for (const timer of [...due.keys()]) due.get(timer)?.();
      console.error('{"msg":"awake"}');
    });
  }`;

test("the time for which a worker is suspended counts towards no case", async () => {
  const { url, client } = await startRedis();
  const worker = spawnWorker(url, preloading(LONG_SUSPENSION), ["--lock", "30d"]);
  await worker.logs("ready");
  const cwd = scratch({ "s.ach": "x + x + x =? u + v + w + y" });
  const running = start(["run", "s.ach", "--out", "out", "--redis", url, ...LIMITS], { cwd });
  const solver = await until(() => childrenOf(worker)[0]);
  await untilStopped(solver);
  worker.child.kill("SIGSTOP");
  await untilStopped(worker.child);
  // The worker's heartbeat would have expired.
  await client.del("{achunify}:workers", "{achunify}:slots");
  await until(() => running.output.stderr.includes("waiting for a worker"));
  worker.child.kill("SIGCONT");
  await worker.logs("awake");
  expect(childrenOf(worker)).toMatchObject([{ pid: solver.pid }]);
  process.kill(solver.pid, "SIGCONT");
  expect(await running.done).toMatchObject({ status: 0 });
  const [{ count, wallMs }] = rowsIn(cwd, "out");
  expect([count, wallMs < SUSPENSION_MS]).toEqual(["1044569", true]);
});
