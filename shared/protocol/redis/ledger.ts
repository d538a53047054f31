import type { Redis } from "ioredis";
import { type Assignment, jobSchema, NO_PROGRESS } from "../jobs.js";
import type { Outcome } from "../outcome.js";
import type { Ledger } from "../transport.js";
import { type Author, commit } from "./commit.js";
import { keysOf, type RunKeys } from "./keys.js";

export class RedisLedger implements Ledger {
  readonly keys: RunKeys;
  private readonly redis: Redis;

  constructor(redis: Redis, runId: string) {
    this.redis = redis;
    this.keys = keysOf(runId);
  }

  async claim(jobId: string): Promise<Assignment | null> {
    const { redis, keys } = this;
    const payload = await redis.hget(keys.pending, jobId);
    if (payload === null) return null;
    const job = jobSchema.parse(JSON.parse(payload));
    if (job.kind === "batch") return { job, progress: NO_PROGRESS, candidates: [] };
    const fields = ["cpuMs", "listed", "stops", "parts"].map((field) => `${job.task.id}:${field}`);
    const [cpuMs, listed, stops, parts] = (await redis.hmget(keys.accounts, ...fields)).map(Number);
    const wanted = job.kind === "merge" && stops === 0 ? parts : 0;
    const candidates = await Promise.all(
      Array.from({ length: wanted }, (_, part) => redis.hgetBuffer(keys.accounts, `${job.task.id}:part${part + 1}`)),
    );
    // An account goes only when its merge is committed or its run ends. Either way this job is over.
    if (!candidates.every((part) => part !== null)) return null;
    return { job, progress: { cpuMs, listed, stopped: stops > 0 }, candidates };
  }

  commit(author: Author, outcome: Outcome): Promise<string[] | null> {
    return commit(this.redis, this.keys, author, outcome);
  }

  pendingJobs(): Promise<string[]> {
    return this.redis.hkeys(this.keys.pending);
  }

  async erase(): Promise<void> {
    await this.redis.unlink(...Object.values(this.keys));
  }
}
