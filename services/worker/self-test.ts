import { DEFAULT_CASE_OPTIONS } from "../../shared/options/index.js";
import { type Assignment, NO_USAGE, settingsOf } from "../../shared/protocol/index.js";
import { DEFAULT_ENGINE } from "../../shared/solver/index.js";
import type { Solvers } from "./solver-pool.js";

/** Solver processes crash on this machine whatever they are given, so no case is to blame. */
export class BrokenMachine extends Error {}

const TRIES = 3;

const TRIVIAL_JOB: Assignment = {
  job: {
    id: "self-test",
    kind: "batch",
    tasks: [{ id: "0", problem: "x + y =? a + z", kappas: [0], engine: DEFAULT_ENGINE }],
    settings: settingsOf({ ...DEFAULT_CASE_OPTIONS, timeout: 1000 }, "jsonl"),
  },
  usage: NO_USAGE,
  candidates: [],
};

/** Throws `BrokenMachine` unless a solver process can solve a trivial problem. */
export async function selfTest(pool: Solvers): Promise<void> {
  for (let tries = 1; ; tries++) {
    const result = await pool.perform(TRIVIAL_JOB);
    if (!("crash" in result)) return;
    if (tries === TRIES) throw new BrokenMachine(`solver processes fail on any problem: ${result.crash.reason}`);
  }
}
