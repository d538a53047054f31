import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Clock, Interrupt, Meter } from "../solver/index.js";

export interface Allowance {
  readonly cpuMs: number;
  /** For the whole process. */
  readonly memoryBytes: number;
}

/** What Node itself takes, outside the heap. */
const RUNTIME_BYTES = 40 * 2 ** 20;

/** Reading CPU time and memory costs microseconds, so it is done no more often than this. */
const AUDIT_INTERVAL_MS = 4;

/** Reading the CPU clock costs as much as a small case, so over a span this short the wall clock stands in. */
const CPU_GRAIN_MS = 1;

let lastReading = { cpuMs: 0, wallMs: -Infinity };

let collectGarbage: (() => void) | undefined;

/** Times one slice of work, and ends it when it passes its allowance. */
export class Watch implements Clock {
  readonly meter: Meter;
  private readonly wallAtStart = performance.now();
  private readonly cpuAtStart = estimateCpuMs(this.wallAtStart);
  private auditedAtMs = 0;
  private deadlineMs = Infinity;
  private readonly allowance: Allowance;

  /** `wantsPause` is asked often, with the wall time so far. */
  constructor(allowance: Allowance, wantsPause: (wallMs: number) => boolean = () => false) {
    this.allowance = allowance;
    this.meter = new Meter(() => {
      const { wallMs } = this;
      if (wallMs > this.deadlineMs) throw new Interrupt("timeout", "the attempt took too long");
      if (wallMs - this.auditedAtMs >= AUDIT_INTERVAL_MS) this.audit(wallMs);
      return wantsPause(wallMs);
    });
  }

  get cpuMs(): number {
    const { wallMs } = this;
    return wallMs < CPU_GRAIN_MS ? wallMs : Math.max(0, readCpuMs() - this.cpuAtStart);
  }

  get wallMs(): number {
    return performance.now() - this.wallAtStart;
  }

  attempt<Result>(ms: number, work: () => Result): Result | null {
    this.deadlineMs = this.wallMs + ms;
    try {
      return work();
    } catch (error) {
      if (error instanceof Interrupt) return null;
      throw error;
    } finally {
      this.deadlineMs = Infinity;
    }
  }

  private audit(wallMs: number): void {
    this.auditedAtMs = wallMs;
    const { cpuMs, memoryBytes } = this.allowance;
    if (this.cpuMs > cpuMs && this.deadlineMs === Infinity)
      throw new Interrupt("timeout", "it used up its solver time", "timeout");
    if (bytesInUse() <= memoryBytes) return;
    // Garbage must not count, least of all that of an earlier case.
    if (collectGarbage === undefined) {
      setFlagsFromString("--expose-gc");
      collectGarbage = runInNewContext("gc") as () => void;
    }
    collectGarbage();
    // Without some room to spare, every later audit would collect again.
    if (bytesInUse() > 0.9 * memoryBytes) throw new Interrupt("memory", "it needs more memory than allowed", "memory");
  }
}

function bytesInUse(): number {
  const heap = getHeapStatistics();
  return RUNTIME_BYTES + heap.used_heap_size + heap.external_memory;
}

function readCpuMs(): number {
  const { user, system } = process.cpuUsage();
  lastReading = { cpuMs: (user + system) / 1000, wallMs: performance.now() };
  return lastReading.cpuMs;
}

function estimateCpuMs(wallMs: number): number {
  const since = wallMs - lastReading.wallMs;
  return since < CPU_GRAIN_MS ? lastReading.cpuMs + since : readCpuMs();
}
