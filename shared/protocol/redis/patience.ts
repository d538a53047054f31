import type { Logger } from "pino";
import { afterAwake } from "../../host/index.js";
import type { Cluster } from "./cluster.js";
import { LedgerDamaged } from "./ledger.js";
import { whyNoWorker } from "./roster.js";
import { causeOf, persist, RedisUnavailable } from "./trouble.js";

export interface Link {
  readonly cluster: Cluster;
  readonly runId: string;
  /** How long Redis may stay away, or refuse writes, before the producer gives up. */
  readonly patienceMs: number;
  readonly log: Logger;
}

/** How a producer bears what stops its run: it says each cause once, and gives up on a Redis after a while. */
export class Patience {
  private readonly said = new Set<string>();
  private isExhausted = false;
  private hasEnded = false;
  private cancelCountdown: (() => void) | undefined;
  private readonly link: Link;

  constructor(link: Link) {
    this.link = link;
  }

  /** The request must be safe to repeat. */
  async ask<Answer>(request: () => Promise<Answer>): Promise<Answer> {
    const onTrouble = (cause: string): void => {
      if (this.hasEnded) throw new Error("the run was stopped");
      this.say(`waiting for Redis: ${cause}`);
    };
    try {
      return await persist(request, { patienceMs: this.link.patienceMs, onTrouble });
    } catch (error) {
      throw error instanceof LedgerDamaged ? error : this.failure(causeOf(error as Error));
    }
  }

  onProgress(): void {
    if (this.said.size > 0) this.link.log.info("the run goes on");
    this.said.clear();
    this.stopCountdown();
  }

  /** For when nothing has arrived for a while. Workers may be long in coming, so only Redis uses up patience. */
  async explainSilence(): Promise<void> {
    const { cluster, patienceMs } = this.link;
    const trouble = await cluster.trouble();
    if (trouble !== null) {
      if (this.isExhausted) throw this.failure(trouble);
      this.cancelCountdown ??= afterAwake(patienceMs, () => {
        this.isExhausted = true;
      });
      if (this.hasEnded) this.stopCountdown();
      return this.say(`waiting for Redis: ${trouble}`);
    }
    this.stopCountdown();
    const lack = whyNoWorker(await this.ask(() => cluster.roster.workers()));
    if (lack !== null) this.say(`waiting for a worker: ${lack}`);
  }

  end(): void {
    this.hasEnded = true;
    this.stopCountdown();
  }

  private stopCountdown(): void {
    this.cancelCountdown?.();
    this.cancelCountdown = undefined;
    this.isExhausted = false;
  }

  private say(message: string): void {
    if (!this.said.has(message)) this.link.log.warn(message);
    this.said.add(message);
  }

  private failure(cause: string): RedisUnavailable {
    return new RedisUnavailable(`Redis at ${this.link.cluster.address} failed: ${cause}`);
  }
}
