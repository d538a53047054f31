/** Carries out the ticks of schedules. */

export { withFixedDraws } from "./cron.js";
export { acceptTick, historyIn } from "./history.js";
export { startScheduler } from "./scheduler.js";
