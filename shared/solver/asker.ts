import { unlessInterrupted } from "./core/limits.js";
import { Decider } from "./deciding/decider.js";
import { addDecisions, type Decision, isUnifiableAt, UNDECIDED } from "./deciding/decision.js";
import { probeBySearch } from "./deciding/probes.js";
import type { Host } from "./host.js";
import type { Task } from "./task.js";

/** Steps after which a search is long: about a quarter of a second. */
export const LONG_STEPS = 500_000;

/** The level of a probe that has about as many. */
const LONG_LEVEL = 2;

/** Asks, beside one slice of a count or a listing, whether the task has a unifier at all. */
export class Asker {
  decision: Decision | null = null;
  cpuMs = 0;
  private readonly task: Task;
  private readonly host: Host;

  /** Whatever engine searches, the algebraic one is asked. */
  constructor(task: Task, host: Host) {
    this.task = task.engine === "algebraic" ? task : { ...task, engine: "algebraic" };
    this.host = host;
  }

  /** Whether it is proved that no κ of the task has a unifier. */
  get saysNo(): boolean {
    return this.decision !== null && isUnifiableAt(this.decision, this.top) === false;
  }

  /** Only the first call does anything. A limit ends the question, and not the search. */
  ask(known: Decision): void {
    this.aside((host) => {
      const decider = new Decider(this.task, host, known);
      try {
        decider.decide();
      } finally {
        this.decision = addDecisions(known, decider.decision);
      }
    });
  }

  /** Whether the search would soon end with nothing. If so, that is the decision. */
  isSoonOver(): boolean {
    this.aside((host) => {
      const proved = probeBySearch(this.task, this.top, LONG_LEVEL, host);
      if (proved !== null && proved.someAt === undefined) this.decision = addDecisions(UNDECIDED, proved);
    });
    return this.saysNo;
  }

  private get top(): number {
    return this.task.kappas[this.task.kappas.length - 1];
  }

  private aside(work: (host: Host) => void): void {
    const { clock, bases, arithmetic, question } = this.host;
    if (question === undefined || this.decision !== null) return;
    clock.aside(question.cpuMs, (own) => {
      unlessInterrupted(() => work({ clock: own, bases, arithmetic }));
      this.cpuMs += own.cpuMs;
    });
  }
}
