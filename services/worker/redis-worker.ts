import type { Job as QueuedJob, Worker as QueueWorker } from "bullmq";
import type { Logger } from "pino";
import { thisWorker } from "../../shared/host/index.js";
import {
  Cluster,
  type ClusterOptions,
  causeOf,
  HEARTBEAT_MS,
  type Heartbeat,
  isRefusal,
  LedgerDamaged,
  PROTOCOL_VERSION,
  QUEUE_NAME,
  sharedKeys,
  ticketSchema,
  UNREACHABLE,
  withDeadline,
} from "../../shared/protocol/index.js";
import { BrokenMachine } from "./canary.js";
import { Fitness } from "./fitness.js";
import { CommitRefused, patientLedger } from "./patient-ledger.js";
import { processJob } from "./process-job.js";
import { repairQueue } from "./repair.js";
import { Abandoned, SolverPool, type Solvers } from "./solver-pool.js";

export interface WorkerOptions extends ClusterOptions {
  readonly concurrency: number;
  /** How long the job of a silent worker stays its own. */
  readonly lockMs?: number;
  readonly version: string;
  /** In place of solver processes, for a simulation. */
  readonly solvers?: Solvers;
  readonly log: Logger;
  /** Ends the wait of `start`, which Redis may never end. The worker must still be stopped. */
  readonly stopped?: Promise<void>;
}

/** With two checks for lapsed locks, a dead worker's job is queued again within 12 s. */
const DEFAULT_LOCK_MS = 8000;
const CHECKS_PER_LOCK = 4;

const GRACE_MS = 3000;
const HAND_BACK_MS = 2000;

/** BullMQ sets timers by it, and none may be longer. */
const MAX_LOCK_MS = 2 ** 31 - 1;

type BullMq = typeof import("bullmq");

export class RedisWorker {
  readonly cluster: Cluster;
  private readonly pool: Solvers;
  private readonly worker: QueueWorker<unknown>;
  private readonly startedAt = new Date().toISOString();
  private readonly foreignProtocols = new Set<number>();
  private busy = 0;
  private jobs = 0;
  private readonly fitness: Fitness;
  private timer: NodeJS.Timeout | undefined;
  private stopping = false;
  private readonly options: WorkerOptions;
  private readonly bullmq: BullMq;

  private constructor(cluster: Cluster, options: WorkerOptions, bullmq: BullMq) {
    const { concurrency, log } = options;
    const lockMs = Math.min(options.lockMs ?? DEFAULT_LOCK_MS, MAX_LOCK_MS);
    this.cluster = cluster;
    this.options = options;
    this.pool = options.solvers ?? new SolverPool();
    this.bullmq = bullmq;
    this.worker = new bullmq.Worker<unknown>(QUEUE_NAME, (queued, token) => this.take(queued, token), {
      connection: cluster.redis,
      prefix: sharedKeys(cluster.prefix).tickets,
      concurrency,
      lockDuration: Math.ceil(lockMs),
      stalledInterval: Math.ceil(lockMs / CHECKS_PER_LOCK),
      // Solving happens in child processes, so a stall tells of the machine and not of the job.
      maxStalledCount: 100,
      runRetryDelay: 1000,
      skipVersionCheck: true,
    });
    const intake = { pause: () => void this.worker.pause(true), resume: () => void this.worker.resume() };
    this.fitness = new Fitness(intake, this.pool, log);
    this.worker.on("failed", (queued, error) => log.warn({ ticket: queued?.id, cause: error.message }, "a job failed"));
    this.worker.on("error", (error) => {
      log.debug({ cause: error.message }, "queue error");
      if (isRefusal(error)) this.fitness.onRefusal(causeOf(error));
    });
  }

  static async start(options: WorkerOptions): Promise<RedisWorker> {
    const cluster = await Cluster.open(options, options.log);
    const started = new RedisWorker(cluster, options, await import("bullmq"));
    const announced = started.announce();
    await Promise.race([announced, options.stopped ?? announced]);
    return started;
  }

  get heartbeat(): Heartbeat {
    const { busy, jobs, startedAt } = this;
    const { fault } = this.fitness;
    const { version, concurrency: slots } = this.options;
    return { name: thisWorker(), version, protocol: PROTOCOL_VERSION, slots, busy, jobs, fault, startedAt };
  }

  /** Lets running slices finish for a moment, then hands back the rest. It never waits long for Redis. */
  async stop(): Promise<void> {
    const { log } = this.options;
    this.stopping = true;
    clearTimeout(this.timer);
    this.fitness.end();
    const closed = Promise.all([this.worker.close(), this.cluster.roster.leave(this.heartbeat)]);
    await withDeadline(closed, GRACE_MS).catch(() => {});
    this.pool.close();
    await withDeadline(closed, HAND_BACK_MS).catch(() => log.warn("could not hand back; the locks will lapse"));
    this.cluster.close();
    log.info({ worker: thisWorker() }, "stopped");
  }

  private async announce(): Promise<void> {
    const { log, concurrency } = this.options;
    await this.worker.waitUntilReady();
    await this.beat();
    if (!this.stopping) log.info({ worker: thisWorker(), redis: this.cluster.address, concurrency }, "ready");
  }

  private async take(queued: QueuedJob<unknown>, token: string | undefined): Promise<void> {
    const ticket = ticketSchema.safeParse(queued.data).data;
    if (ticket === undefined) throw new this.bullmq.UnrecoverableError("it is not a ticket of achunify");
    const log = this.options.log.child({ run: ticket.run });
    this.busy++;
    try {
      const admission = await processJob(ticket.job, patientLedger(this.cluster, ticket.run), this.pool, log);
      if (admission !== null) this.jobs++;
      await this.cluster.issueTickets(ticket.run, admission);
    } catch (error) {
      if (error instanceof LedgerDamaged) {
        log.error({ cause: error.message }, "the run is damaged in Redis; its producer will submit it again");
        await this.cluster.ledger(ticket.run).halt("damaged");
        return;
      }
      if (error instanceof BrokenMachine) this.fitness.onBrokenMachine(error.message);
      else if (error instanceof CommitRefused) this.fitness.onRefusal(error.message);
      else if (isRefusal(error)) this.fitness.onRefusal(causeOf(error));
      else if (!(error instanceof Abandoned)) throw error;
      // Handing back uses up none of the job's attempts.
      await queued.moveToWait(token);
      log.info({ job: ticket.job }, "handed back");
      throw new this.bullmq.WaitingError();
    } finally {
      this.busy--;
    }
  }

  private noteForeign(protocol: number): void {
    if (this.foreignProtocols.has(protocol)) return;
    this.foreignProtocols.add(protocol);
    const advice = "resume their run with this version of achunify, or give it workers of its own version";
    this.options.log.warn(
      `leaving jobs of protocol ${protocol} to others: this worker speaks ${PROTOCOL_VERSION}; ${advice}`,
    );
  }

  /** The next beat waits for this one, so that none pile up while Redis is away. */
  private async beat(): Promise<void> {
    try {
      const trouble = await this.cluster.trouble();
      // BullMQ waits for a lost connection by itself.
      if (trouble !== UNREACHABLE && !this.stopping) this.fitness.onRedisCheck(trouble);
      if (!this.stopping) await this.cluster.roster.beat(this.heartbeat);
      if (trouble === null) for (const protocol of await repairQueue(this.cluster)) this.noteForeign(protocol);
    } catch (error) {
      this.options.log.debug({ cause: (error as Error).message }, "a heartbeat failed");
      if (isRefusal(error)) this.fitness.onRefusal(causeOf(error));
    }
    if (!this.stopping) this.timer = setTimeout(() => this.beat(), HEARTBEAT_MS);
  }
}
