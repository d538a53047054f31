/** Jobs and outcomes, and the ledger and transport that carry them: in memory, or in Redis. */
export {
  type Assignment,
  type Delivery,
  type EntriesJob,
  type Job,
  NO_USAGE,
  PROTOCOL_VERSION,
  type Settings,
  type SweepTask,
  settingsOf,
} from "./jobs.js";
export { kindOf, type Machine, machineSchema, thisMachine } from "./machine.js";
export { type LocalWorker, MemoryTransport } from "./memory/transport.js";
export { NO_OUTPUT, type Outcome, OutcomeBuilder, type Output, type SliceResult } from "./outcome.js";
export { Cluster, type ClusterOptions, ticketSchema } from "./redis/cluster.js";
export { QUEUE_NAME, sharedKeys } from "./redis/keys.js";
export { LedgerDamaged, RedisLedger } from "./redis/ledger.js";
export type { Link } from "./redis/patience.js";
export { HEARTBEAT_MS, type Heartbeat, whyNoWorker } from "./redis/roster.js";
export {
  type Firing,
  firingSchema,
  planSchema,
  SCHEDULE_QUEUE_NAME,
  type Schedule,
  Schedules,
  TICK_QUEUE_NAME,
  type Tick,
} from "./redis/schedules.js";
export { type ClusterStatus, type RunStatus, statusOf } from "./redis/status.js";
export { DEFAULT_PATIENCE_MS, RedisTransport, type RunDescription } from "./redis/transport.js";
export {
  causeOf,
  isPassing,
  isRefusal,
  persist,
  RedisUnavailable,
  UNREACHABLE,
  withDeadline,
} from "./redis/trouble.js";
export { resultSchema, sweepStateSchema, unifierSchema } from "./shapes.js";
export type { Admission, Cursor, Ledger, Transport } from "./transport.js";
