import type { Logger } from "pino";
import type { Exchange } from "./exchange/exchange.js";
import type { RunPlan } from "./plan/plan.js";

/** How a caller watches and stops a run. The folder of a stopped run keeps what has arrived. */
export interface RunMonitor extends Pick<Exchange, "signal" | "onRows" | "onWait"> {
  readonly log: Logger;
  /** Reports something in a suite that is legal, but probably a mistake. */
  onWarning(message: string): void;
  /** Reports how a file was read, such as which symbol is the homomorphism. The default is `onWarning`. */
  onNote?(message: string): void;
  /** Called once the folder exists. It is not called for a folder that is finished already. */
  onPlan?(plan: RunPlan): Promise<void>;
  /** Reports how many more cases are done. It is cheaper than `onRows`, because no row has to be parsed for it. */
  onCases?(cases: number, isNew: boolean): void;
  /** Says to forget all rows so far, because the rows on disk are about to be reported again. */
  restart?(): void;
}
