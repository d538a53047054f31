/** From suites to a verdict. */
export { conduct } from "./epochs.js";
export { produce } from "./exchange/exchange.js";
export type { Store } from "./exchange/store.js";
export type { HeldFolder } from "./folder/writer.js";
export { newRunId } from "./plan/manifest.js";
export { concurrencyFor, launch, linkTo } from "./plan/new-run.js";
export { type Limits, reopen } from "./plan/resumed-run.js";
