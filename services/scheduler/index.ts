/** Carries out the ticks of schedules. */
export { historyIn } from "./history.js";
export { startScheduler } from "./scheduler.js";
