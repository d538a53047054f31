import { setFlagsFromString } from "node:v8";

/**
 * With its defaults, the optimising compiler of Node 20 takes half the time of a run of small cases. The flags
 * make it inline less; stop it inlining `map`, whose inlined form returns another kind of array and so deoptimises the
 * code that reads the array; stop it compiling each loop twice; and let the young heap grow in fewer collections.
 *
 * Another thread may be compiling while the flags change. That is safe for the cumulative limit, which a compilation
 * reads once. Changing the limit for one function, `--max-inlined-bytecode-size`, could abort the process.
 */
const FLAGS = [
  "--max-inlined-bytecode-size-cumulative=220",
  "--no-turbo-inline-array-builtins",
  "--no-turbo-loop-peeling",
  "--semi-space-growth-factor=16",
];

/**
 * Call it only in achunify's own processes, and after their modules are loaded: a change of flags makes Node recompile
 * its built-in modules. Later versions of V8 have another compiler, and are left alone.
 */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith("11.")) for (const flag of FLAGS) setFlagsFromString(flag);
}
