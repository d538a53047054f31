import type { Logger } from "pino";
import type { RunMonitor } from "../../services/producer/index.js";
import { duration, grouped, printable } from "../../shared/cases/index.js";
import { canShowProgress } from "./streams.js";

export type ProgressBar = Required<Pick<RunMonitor, "onCases" | "onWait" | "restart">> & { stop(): void };

const REDRAW_MS = 100;
const LOG_INTERVAL_MS = 10_000;

let restartBar: ((between: () => void) => void) | undefined;

/** Any other write to standard error must go through this function, or it would mix with the bar. */
export function withBarHidden(write: () => void): void {
  if (restartBar === undefined) write();
  else restartBar(write);
}

/** Shows a bar on a terminal, and otherwise logs a line every `LOG_INTERVAL_MS`. */
export async function showProgress(total: number, log: Logger): Promise<ProgressBar> {
  const start = performance.now();
  let done = 0;
  let doneHere = 0;
  let currentCase = "";
  const pace = (): Record<"elapsed" | "rate" | "left" | "currentCase", string> => {
    const perMs = doneHere / (performance.now() - start);
    const perSecond = 1000 * perMs;
    const rate = perSecond < 10 ? perSecond.toFixed(1) : grouped(Math.round(perSecond));
    const left = doneHere === 0 ? "?" : duration(Math.max(1000, (total - done) / perMs));
    return { elapsed: duration(Math.max(1000, performance.now() - start)), rate, left, currentCase };
  };
  const bar = canShowProgress() ? await newBar() : undefined;
  bar?.start(total, 0, pace());
  restartBar = (between) => {
    bar?.stop();
    between();
    bar?.start(total, done, pace());
  };
  const timer =
    bar === undefined
      ? setInterval(() => log.info({ done, total, ...pace() }, "progress"), LOG_INTERVAL_MS)
      : setInterval(() => bar.update(done, pace()), REDRAW_MS);
  return {
    onCases(cases, isNew) {
      done += cases;
      currentCase = "";
      // Cases that were done before this process began do not count towards the rate.
      if (isNew) doneHere += cases;
    },
    onWait(sweep) {
      currentCase = `κ = ${sweep.kappa} of ${printable(sweep.id.slice(0, 40))}`;
    },
    restart() {
      done = 0;
    },
    stop() {
      restartBar = undefined;
      clearInterval(timer);
      bar?.stop();
    },
  };
}

async function newBar(): Promise<import("cli-progress").SingleBar> {
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const format = "{bar} {value}/{total} cases in {elapsed}, {rate}/s, {left} left  {currentCase}";
  // With `linewrap` the library cuts long lines, and leaves the terminal's settings alone.
  return new SingleBar({ format, barsize: 15, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
}
