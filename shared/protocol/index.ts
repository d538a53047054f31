export {
  type Assignment,
  type Delivery,
  deliveryHeaderSchema,
  type Job,
  NO_PROGRESS,
  type NumberedTask,
  PROTOCOL_VERSION,
  type Progress,
  type Settings,
} from "./jobs.js";
export { NO_OUTPUT, type Outcome, OutcomeBuilder, type Output, type SliceResult, type Tally } from "./outcome.js";
export { connect, RedisUnavailable, redisAddress, withDeadline } from "./redis/connection.js";
export { KEY_PREFIX, QUEUE_NAME } from "./redis/keys.js";
export { RedisLedger } from "./redis/ledger.js";
export { type Ticket, TicketQueue, ticketSchema } from "./redis/queue.js";
export type { Ledger, Transport } from "./transport.js";
