/** The table of options, and how their values are read and layered. */
export { DEFAULT_KAPPA, type KappaSpec, parseKappas } from "./kappa.js";
export { type CaseOptions, DEFAULT_CASE_OPTIONS, overlay, type RunOptions, separate } from "./layers.js";
export { redisAddress } from "./redis-url.js";
export {
  DEFAULT_MEMORY_BYTES,
  parseConcurrency,
  parseDuration,
  parseEngine,
  parseEngines,
  parseLimit,
  parseMemory,
  parseNames,
  parsePrefix,
  parseRepeat,
  parseSeed,
  parseSplit,
  parseThreshold,
  parseWholeNumber,
} from "./values.js";
