/** Reading, checking and generating suites. */
export { DEFAULT_MIX, generate, type Mix } from "./generate.js";
export { fingerprint } from "./id-set.js";
export { readOptions } from "./job-file.js";
export { type Entry, inRunningOrder, type Turn, turnsOf } from "./order.js";
export { findSuite } from "./ready.js";
export { defaultsSchema, entrySchema, jobFileSchema } from "./schemas.js";
export { checkSuite, type Suite } from "./suite.js";
