import { setFlagsFromString } from "node:v8";

/**
 * With its defaults, the optimising compiler of Node 20 takes half the time of a run of small cases.
 * It inlines too much, it inlines `map` in a form that returns another kind of array, which undoes all code that
 * reads one, and it compiles loops twice over. The young heap also takes many collections to grow.
 *
 * Another thread may be compiling when these change. A compilation reads the cumulative limit once, whereas a change
 * of the limit for one function, `--max-inlined-bytecode-size`, can make it abort.
 */
const FLAGS = [
  "--max-inlined-bytecode-size-cumulative=220",
  "--no-turbo-inline-array-builtins",
  "--no-turbo-loop-peeling",
  "--semi-space-growth-factor=16",
];

/**
 * For a process of our own, once its modules are loaded: a change of flags makes Node compile its
 * built-in modules afresh. Later versions of V8 have another compiler, and are left alone.
 */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith("11.")) for (const flag of FLAGS) setFlagsFromString(flag);
}
