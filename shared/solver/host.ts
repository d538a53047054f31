/** What the solver needs from whoever runs it. It reads no clock and keeps nothing between solves itself. */
import type { BasisCache } from "./diophantine/cache.js";
import type { Meter } from "./meter.js";
import type { Trace } from "./trace/events.js";

/** Times one slice of work. Its meter throws `Interrupt` once the slice has passed a limit. */
export interface Clock {
  readonly meter: Meter;
  readonly cpuMs: number;
  readonly wallMs: number;
  /** Tries optional work, on `ms` of its own. Null if it takes longer, or is interrupted in any other way. */
  attempt<Result>(ms: number, work: () => Result): Result | null;
}

export interface Host {
  readonly clock: Clock;
  readonly bases: BasisCache;
  readonly trace?: Trace;
}
