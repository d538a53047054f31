import type { Assignment } from "../../shared/protocol/index.js";
import type { Performance } from "./perform.js";
import { type Crash, SolverProcess } from "./solver-process.js";

/** The pool was closed under a job, which therefore has no outcome. */
export class Abandoned extends Error {}

/** Starts solver processes as they are needed, and reuses them. Its callers bound how many run at once. */
export class SolverPool {
  private readonly idle: SolverProcess[] = [];
  private readonly busy = new Set<SolverProcess>();
  private closed = false;

  async perform(assignment: Assignment): Promise<Performance | Crash> {
    this.checkOpen();
    const solver = this.take(assignment.job.settings.memoryBytes);
    this.busy.add(solver);
    const result = await solver.perform(assignment);
    this.busy.delete(solver);
    this.checkOpen();
    if (solver.isAlive) this.idle.push(solver);
    return result;
  }

  close(): void {
    this.closed = true;
    for (const solver of [...this.idle, ...this.busy]) solver.kill();
  }

  private take(memoryBytes: number): SolverProcess {
    const solver = this.idle.pop();
    if (solver?.isAlive && solver.memoryBytes === memoryBytes) return solver;
    solver?.kill();
    return new SolverProcess(memoryBytes);
  }

  private checkOpen(): void {
    if (this.closed) throw new Abandoned("the worker is stopping");
  }
}
