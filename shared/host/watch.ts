import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Budget, type Clock, Interrupt } from "../solver/index.js";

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

const SUSPENSION_MS = 1000;

let lastReading = { cpuMs: 0, wallMs: -Infinity };

let collectGarbage: (() => void) | undefined;

/** Times one slice of work, and ends it when it passes its allowance. */
export class Watch implements Clock {
  readonly budget: Budget;
  /** Work done aside moves these two on. */
  private wallAtStart = performance.now();
  private cpuAtStart = estimateCpuMs(this.wallAtStart);
  private auditedAtMs = 0;
  private readonly allowance: Allowance;
  private readonly wantsPause: (wallMs: number) => boolean;

  /** `wantsPause` is asked often, with the wall time so far. */
  constructor(allowance: Allowance, wantsPause: (wallMs: number) => boolean = () => false) {
    this.allowance = allowance;
    this.wantsPause = wantsPause;
    this.budget = new Budget(() => {
      if (this.wallMs - this.auditedAtMs > SUSPENSION_MS) this.skipSuspension();
      const { wallMs } = this;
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

  get spareBytes(): number {
    return this.allowance.memoryBytes - bytesInUse();
  }

  aside<Result>(cpuMs: number, work: (clock: Clock) => Result): Result {
    const wallBefore = performance.now();
    const cpuBefore = estimateCpuMs(wallBefore);
    // The host still gets its looks, but only the search itself can pause.
    const watch = new Watch({ cpuMs, memoryBytes: this.allowance.memoryBytes }, () => this.wantsPause(this.wallMs));
    watch.budget.mayPause = () => false;
    try {
      return work(watch);
    } finally {
      const now = performance.now();
      this.wallAtStart += now - wallBefore;
      this.cpuAtStart += estimateCpuMs(now) - cpuBefore;
    }
  }

  /** Of a long gap between two looks, only the time in which this process ran counts. */
  private skipSuspension(): void {
    const before = lastReading;
    const ranMs = readCpuMs() - before.cpuMs;
    const gapMs = Math.min(lastReading.wallMs - before.wallMs, this.wallMs - this.auditedAtMs);
    if (ranMs < gapMs / 10) this.wallAtStart += gapMs - ranMs;
  }

  private audit(wallMs: number): void {
    this.auditedAtMs = wallMs;
    const { cpuMs, memoryBytes } = this.allowance;
    if (this.cpuMs > cpuMs) throw new Interrupt("timeout", "it used up its solver time", "timeout");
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
