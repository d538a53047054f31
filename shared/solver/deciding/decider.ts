/**
 * Finds the least κ that has a unifier, or proves that none up to the task's largest has.
 *
 * Three methods take turns: an engine's search, the tests that refute every κ, and arithmetic within one κ. Each
 * turn is bounded in steps, and each level allows four times those of the one before. So the whole costs a small
 * multiple of what the best method needs, and nothing loads the arithmetic solver for what the search settles at once.
 *
 * Invariant: `decision` holds only what was proved, so it is good however this ends. It ends because the search at
 * one κ is finite, and some level allows all its steps.
 */

import { Encoding } from "../ach/arithmetic/encoding.js";
import { type Refutation, refutationsFor } from "../ach/arithmetic/refutations.js";
import { Interrupt } from "../core/limits.js";
import type { Host } from "../host.js";
import { type Problem, parseProblem } from "../syntax/problem.js";
import type { Task } from "../task.js";
import {
  addDecisions,
  type Decision,
  type Foothold,
  type Instalment,
  isDecidedUpTo,
  isUnifiableAt,
  UNDECIDED,
} from "./decision.js";
import { type Probe, probeByArithmetic, probeBySearch, stepsAt } from "./probes.js";

/** The tests for every κ get this many levels. They are a bonus, and must not use up the time. */
const REFUTING_LEVELS = 3;

/** Just below the least κ, a no can be far harder than the yes above it. So a turn goes on past this many gaps. */
const MAX_GAPS = 2;

export class Decider {
  decision: Decision;
  /** Set if an instalment has ended early. */
  foothold: Foothold | undefined;
  private instalment: Instalment | undefined;
  private untested: readonly Refutation[];
  private readonly top: number;
  private readonly problem: Problem;
  private readonly task: Task;
  private readonly host: Host;

  /** `known` is what a count or a listing has shown already. */
  constructor(task: Task, host: Host, known: Decision = UNDECIDED) {
    this.task = task;
    this.host = host;
    this.problem = parseProblem(task.problem, task.vars, task);
    // A κ that is known to have a unifier is asked again, for a witness.
    this.top = known.someAt ?? task.kappas[task.kappas.length - 1];
    this.decision = { ...UNDECIDED, noneBelow: Math.max(known.noneBelow, this.problem.height) };
    this.untested = host.arithmetic === undefined || known.someAt !== null ? [] : refutationsFor(this.problem);
  }

  /** Throws `Interrupt` at the time limit, or once every method has met some other limit. */
  decide(instalment?: Instalment): void {
    this.instalment = instalment;
    const from = instalment?.from;
    if (from !== undefined) {
      this.decision = addDecisions(this.decision, from);
      if (!from.isUntested) this.untested = [];
    }
    for (let level = from?.level ?? 0; !this.isDecided || this.mayRefute(level); level++) {
      const stride = level === from?.level ? from.stride : 1;
      const obstacle = this.obstacleTo(() => this.narrow(probeBySearch, level, stride, 1));
      if (this.foothold !== undefined) return;
      if (this.host.arithmetic === undefined) {
        if (obstacle !== null) throw obstacle;
        continue;
      }
      if (this.mayRefute(level) && this.obstacleTo(() => this.refute(level)) !== null) this.untested = [];
      const another = this.obstacleTo(() => this.narrow(probeByArithmetic, level, stride, MAX_GAPS));
      if (this.foothold !== undefined) return;
      if (obstacle !== null && another !== null) throw obstacle;
    }
  }

  private get isDecided(): boolean {
    return isDecidedUpTo(this.decision, this.top);
  }

  private mayRefute(level: number): boolean {
    const { someAt, refutation } = this.decision;
    return someAt === null && refutation === null && level < REFUTING_LEVELS && this.untested.length > 0;
  }

  /** A row says whether it is refuted, so none is saved before those tests have had their levels. */
  private mayEndEarly(level: number): boolean {
    const hasRow = this.decision.noneBelow > this.task.kappas[0] && !this.mayRefute(level);
    return hasRow && this.instalment !== undefined && this.host.clock.cpuMs >= this.instalment.leastMs;
  }

  /** The least κ is mostly small. So the stride doubles until there is a unifier, and the rest is bisection. */
  private narrow(probe: Probe, level: number, firstStride: number, maxGaps: number): void {
    let [floor, gaps] = [this.decision.noneBelow, 0];
    for (let stride = firstStride; !this.isDecided && gaps < maxGaps; stride *= 2) {
      const { noneBelow, someAt } = this.decision;
      if (floor === noneBelow && this.mayEndEarly(level)) {
        this.foothold = { noneBelow, someAt, level, stride: Math.min(stride, this.top + 1) };
        return;
      }
      const ceiling = someAt === null ? this.top : someAt - 1;
      if (floor > ceiling) return;
      const kappa = someAt === null ? Math.min(ceiling, floor + stride - 1) : (floor + ceiling) >> 1;
      const proved = probe(this.task, kappa, level, this.host);
      if (proved === null) gaps++;
      else this.decision = consistent(addDecisions(this.decision, proved));
      floor = isUnifiableAt(this.decision, kappa) ? this.decision.noneBelow : kappa + 1;
    }
  }

  /** A test whose formula has a solution is of no more use. One that was given up on gets the next level. */
  private refute(level: number): void {
    const { clock, arithmetic } = this.host;
    for (const test of this.untested) {
      const { budget } = clock;
      const formula = budget.within(stepsAt(level), () => new Encoding(this.problem, test.view, budget).formula.text);
      if (formula === undefined) return;
      const answer = arithmetic?.({ formula, unknowns: [], level }, clock);
      if (answer !== "unknown") this.untested = this.untested.filter((other) => other !== test);
      if (answer !== "none") continue;
      this.decision = addDecisions(this.decision, { refutation: test.reason });
      return;
    }
  }

  /** A limit of memory or size ends only the turn of the method that met it. */
  private obstacleTo(turn: () => void): Interrupt | null {
    try {
      turn();
      return null;
    } catch (error) {
      if (error instanceof Interrupt && error.status !== "timeout") return error;
      throw error;
    }
  }
}

/** A foothold may come from saved rows, which anyone can edit. With a false one, the bisection would never end. */
function consistent(decision: Decision): Decision {
  const { noneBelow, someAt } = decision;
  if (someAt === null || someAt >= noneBelow) return decision;
  throw new Error(`κ = ${someAt} has a unifier, against an earlier no at κ = ${noneBelow - 1}`);
}
