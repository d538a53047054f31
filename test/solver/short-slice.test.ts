import { afterEach, expect, test, vi } from "vitest";
import { perform } from "../../services/worker/perform.js";
import { DEFAULT_CASE_OPTIONS } from "../../shared/options/index.js";
import { NO_PROGRESS, settingsOf } from "../../shared/protocol/index.js";
import { BasisCache } from "../../shared/solver/index.js";

afterEach(() => vi.restoreAllMocks());

test("a job hands back its search sooner while other slots lack work", () => {
  // The clock moves only when the solver looks at it, so the machine's speed plays no part.
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const workbench = { worker: "test", bases: new BasisCache(), onInspection: () => now++ };
  const job = {
    id: "job",
    kind: "batch",
    tasks: [{ id: "0", problem: "x + x + x =? u + v + w + y", kappas: [0], engine: "algebraic" }],
    settings: settingsOf({ ...DEFAULT_CASE_OPTIONS, slice: 80, limit: 2_000_000 }, "text"),
  };
  const sliceMs = (isScarce) => {
    const [{ findings, shares }] = perform({ job, progress: NO_PROGRESS, candidates: [], isScarce }, workbench).slices;
    expect(shares.length).toBeGreaterThan(1);
    return findings.wallMs;
  };
  expect(sliceMs(false)).toBeGreaterThanOrEqual(80);
  expect(sliceMs(true)).toBeLessThan(20);
});
