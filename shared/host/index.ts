/** This process and its machine: clocks, memory, the compiler, names and versions. */
export { tuneCompiler } from "./compiler.js";
export { thisWorker } from "./identity.js";
export { VERSION } from "./version.js";
export { type Allowance, Watch } from "./watch.js";
export { askZ3 } from "./z3.js";
