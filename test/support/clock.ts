import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { preloading } from "./faults.js";
import { scratch } from "./files.js";

/**
 * Makes solver time a count of steps, so that a `--timeout` allows the same work on every machine. `env` is for each
 * process that solves. If `isStopped`, no time passes until `start` is called.
 */
export function stepClock(stepsPerMs, { isStopped = false } = {}) {
  const signal = join(scratch(), "started");
  const start = () => writeFileSync(signal, "");
  if (!isStopped) start();
  const env = preloading(`
    import { existsSync } from "node:fs";
    const { Watch } = await import(DIST + "/shared/host/index.js");
    Object.defineProperty(Watch.prototype, "cpuMs", {
      get() {
        return existsSync(${JSON.stringify(signal)}) ? this.budget.steps / ${stepsPerMs} : 0;
      },
    });`);
  return { env, start };
}
