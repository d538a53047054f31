import { countsOf, type Findings, type Stop } from "../solver/index.js";

/** The answer at one κ, and the solve that it comes from. */
export interface Answer<Solve> {
  readonly kappa: number;
  readonly count: string | null;
  readonly stop: Stop | null;
  readonly saturated: boolean;
  /** The κ of the solve. */
  readonly solvedAt: number;
  readonly solve: Solve;
}

/**
 * Plans the solves of one problem over ascending κ. One at the largest serves them all. If that is
 * stopped, bisection finds the largest κ that fits, and each κ above a stopped one shares its fate.
 */
export class Sweep<Solve extends { readonly findings: Findings }> {
  readonly answers: Answer<Solve>[] = [];
  /** The indices from `low` up to, not including, `high` have no answer yet. */
  private low = 0;
  private high: number;
  private target: number;
  private readonly kappas: readonly number[];
  private readonly limit: number;

  constructor(kappas: readonly number[], limit: number) {
    this.kappas = kappas;
    this.limit = limit;
    this.high = kappas.length;
    this.target = kappas.length - 1;
  }

  /** The κ of the next task; none once every κ has its answer. */
  next(): readonly number[] {
    return this.low < this.high ? this.kappas.slice(this.low, this.target + 1) : [];
  }

  /** Gives up on every κ that has no answer, in the middle of a solve. */
  abandon(solve: Solve, stop: Stop): void {
    for (const solvedAt = this.kappas[this.target]; this.low < this.high; this.low++) {
      this.answers[this.low] = { kappa: this.kappas[this.low], count: null, stop, saturated: false, solvedAt, solve };
    }
  }

  accept(solve: Solve): void {
    const { low, target, kappas } = this;
    const { stop, pruned } = solve.findings;
    const counts = countsOf(solve.findings, this.next()) ?? [];
    const settle = (index: number): void => {
      const count = counts[index - low] ?? null;
      const saturated = stop === null && pruned === 0 && count === counts[target - low];
      this.answers[index] = { kappa: kappas[index], count, stop, saturated, solvedAt: kappas[target], solve };
    };
    if (stop === null) {
      while (this.low <= target) settle(this.low++);
    } else {
      const isOverLimit = (index: number): boolean => Number(counts[index - low]) > this.limit;
      const countsDecide = isOverLimit(target);
      while (this.high > target || (this.high > low && isOverLimit(this.high - 1))) settle(--this.high);
      this.target = this.high - 1;
      if (countsDecide) return;
    }
    this.target = (this.low + this.high - 1) >> 1;
  }
}
