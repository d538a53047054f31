import { BasisCache, LineBuffer, solveSlice, type Task, Watch } from "../shared/solver/index.js";

/** A family of problems, timed at one size and at ten times that. */
export interface Growth {
  readonly name: string;
  readonly work: string;
  readonly size: number;
  taskOf(n: number): Task;
}

export const GROWTHS: readonly Growth[] = [
  {
    name: "rules-kappa",
    work: "h(y) =? y + x on the rules engine, at κ = n",
    size: 20,
    taskOf: (n) => ({ problem: "h(y) =? y + x", kappas: [n], engine: "rules" }),
  },
];

const SPELL_MS = 300;

/** Milliseconds for one solve, from text to printed unifiers. The first spell is a warm-up. */
export function timeInProcess(task: Task): number {
  const spell = (): number => {
    const start = performance.now();
    let solves = 0;
    do {
      const watch = new Watch({ cpuMs: Infinity, memoryBytes: Infinity });
      const listing = { format: "text" as const, lines: new LineBuffer(() => {}), room: Infinity };
      const { stop } = solveSlice(task, { kind: "whole", ways: 1 }, { watch, bases: new BasisCache(), listing }).report;
      if (stop !== null) throw new Error(stop.reason);
      solves++;
    } while (performance.now() - start < SPELL_MS);
    return (performance.now() - start) / solves;
  };
  spell();
  return spell();
}
