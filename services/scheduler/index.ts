/** Carries out the ticks of schedules. */

export { withFixedDraws } from "./cron.js";
export { acceptTick, baselineFor, historyIn } from "./history.js";
export { startScheduler } from "./scheduler.js";
