/** Carries out the ticks of schedules. */
export { historyIn } from "./history.js";
export { type Runner, startScheduler } from "./scheduler.js";
