import { afterEach, expect, test, vi } from "vitest";
import { Solver } from "../../services/worker/perform.js";
import { DEFAULT_CASE_OPTIONS } from "../../shared/options/index.js";
import { NO_USAGE, settingsOf } from "../../shared/protocol/index.js";

afterEach(() => vi.restoreAllMocks());

test("a job hands back its search sooner while other slots lack work", () => {
  // The clock moves only when the solver looks at it, so the machine's speed plays no part.
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const solver = new Solver("test", () => now++);
  const job = {
    id: "job",
    kind: "batch",
    tasks: [{ id: "0", problem: "x + x + x =? u + v + w + y", kappas: [0], engine: "algebraic" }],
    settings: settingsOf({ ...DEFAULT_CASE_OPTIONS, slice: 80, limit: 2_000_000 }, "text"),
  };
  const sliceMs = (isScarce) => {
    const [{ result, frontiers }] = solver.perform({ job, usage: NO_USAGE, candidates: [], isScarce }).slices;
    expect(frontiers.length).toBeGreaterThan(1);
    return result.wallMs;
  };
  expect(sliceMs(false)).toBeGreaterThanOrEqual(80);
  expect(sliceMs(true)).toBeLessThan(20);
});
