export {
  type Assignment,
  type Delivery,
  type Job,
  NO_PROGRESS,
  type NumberedTask,
  PROTOCOL_VERSION,
  type Progress,
  reportSchema,
  type Settings,
  taskId,
  turnOf,
} from "./jobs.js";
export { kindOf, type Machine, machineSchema, thisMachine } from "./machine.js";
export { NO_OUTPUT, type Outcome, OutcomeBuilder, type Output, type SliceResult } from "./outcome.js";
export { Cluster, type ClusterOptions, ticketSchema } from "./redis/cluster.js";
export { RedisUnavailable, redisAddress, withDeadline } from "./redis/connection.js";
export { QUEUE_NAME, sharedKeys } from "./redis/keys.js";
export { LedgerDamaged, type Meta, RedisLedger } from "./redis/ledger.js";
export { HEARTBEAT_MS, type Heartbeat, takesOurJobs } from "./redis/roster.js";
export { planSchema, SCHEDULE_QUEUE_NAME, type Schedule, Schedules, type Tick } from "./redis/schedules.js";
export { type ClusterStatus, type RunStatus, statusOf } from "./redis/status.js";
export { readDelivery } from "./seals.js";
export type { Admission, Cursor, Ledger, Transport } from "./transport.js";
