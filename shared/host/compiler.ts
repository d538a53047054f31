import { setFlagsFromString } from "node:v8";

/**
 * With its defaults, the optimising compiler of Node 20 takes half the time of a run of small cases.
 * It inlines `map` in a form that returns another kind of array, which undoes all code that reads one,
 * and it compiles large inlined loops twice over. The young heap also takes many collections to grow.
 */
const FLAGS = ["--no-turbo-inline-array-builtins", "--no-turbo-loop-peeling", "--semi-space-growth-factor=16"];

/** Later versions of V8 have another compiler, and are left alone. */
const IS_TUNED = process.versions.v8.startsWith("11.");

/** For the command line of a child. V8 aborts if a limit on inlining changes while another thread compiles. */
export const COMPILER_START_FLAGS: readonly string[] = IS_TUNED ? ["--max-inlined-bytecode-size=100"] : [];

/**
 * For a process of our own, once its modules are loaded: a change of flags makes Node compile its
 * built-in modules afresh.
 */
export function tuneCompiler(): void {
  if (IS_TUNED) for (const flag of FLAGS) setFlagsFromString(flag);
}
