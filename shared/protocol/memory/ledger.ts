import {
  type Assignment,
  addUsage,
  areJobsScarce,
  type Delivery,
  hasContent,
  type Job,
  NO_USAGE,
  type Usage,
} from "../jobs.js";
import type { Outcome } from "../outcome.js";
import type { Admission, Ledger } from "../transport.js";

/** What the ledger keeps of a split stage until its merge job is committed. */
interface Account {
  /** How many branch jobs are not committed. */
  open: number;
  usage: Usage;
  readonly candidates: Uint8Array[];
  readonly merge: Job;
}

/** The ledger of a run on one machine. */
export class MemoryLedger implements Ledger {
  /** The transport removes them as the producer collects them. */
  readonly deliveries: Delivery[] = [];
  private readonly pending = new Map<string, Job>();
  private readonly accounts = new Map<string, Account>();

  constructor(private readonly slots = 1) {}

  async claim(jobId: string): Promise<Assignment | null> {
    const job = this.pending.get(jobId);
    if (job === undefined) return null;
    const isScarce = areJobsScarce(this.pending.size, this.slots);
    if (!("task" in job)) return { job, usage: NO_USAGE, candidates: [], isScarce };
    const { usage, candidates } = this.accounts.get(job.task.id) as Account;
    return { job, usage, candidates: job.kind === "merge" && usage.stop === null ? candidates : [], isScarce };
  }

  async isPending(jobId: string): Promise<boolean> {
    return this.pending.has(jobId);
  }

  async commit(jobId: string, outcome: Outcome): Promise<Admission | null> {
    const job = this.pending.get(jobId);
    if (job === undefined) return null;
    this.pending.delete(jobId);
    if (job.kind === "merge") this.accounts.delete(job.task.id);
    return { jobs: this.submit(outcome), end: "front" };
  }

  submit({ delivery, children, updates }: Outcome): string[] {
    if (hasContent(delivery)) this.deliveries.push(delivery);
    const ready = children.map(({ job }) => job);
    for (const { task, opened, candidates, merge, usage } of updates) {
      if (merge !== null) this.accounts.set(task, { open: 0, usage: NO_USAGE, candidates: [], merge: merge.job });
      const account = this.accounts.get(task) as Account;
      account.usage = addUsage(account.usage, usage);
      if (candidates !== null) account.candidates.push(candidates);
      account.open += opened;
      if (account.open === 0) ready.push(account.merge);
    }
    for (const job of ready) this.pending.set(job.id, job);
    return ready.map((job) => job.id);
  }
}
