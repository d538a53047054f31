import { median } from "../../shared/cases/index.js";
import { askZ3 } from "../../shared/host/index.js";
import { parseProblem } from "../../shared/notation/index.js";
import { BasisCache, type Clock, type Problem, type SolveResult } from "../../shared/solver/index.js";
import { nextStage, runStage, SEARCH_ONLY, type Stage } from "../../shared/sweeps/index.js";

/** Makes the clock of one solve, which enforces the limits and never pauses. */
type NewClock = () => Clock;

/** A sample is the mean of as many solves as fit in this time, which is far above the resolution of the clocks. */
const SAMPLE_MS = 20;

/** A case is warm once this many samples in a row are within a factor of `CLOSE` of the best so far. */
const STEADY_SAMPLES = 4;
const CLOSE = 1.25;
const MAX_WARM_UP_MS = 1500;

/** Each process warms up once on these problems, so that its first case does not pay for compiling the solver. */
const FIRST_WARM_UP_MS = 1500;
const WARM_UP_PROBLEMS = [
  "h(x) + y + f(z) =? u + v + f(a)",
  "g(x + a, h(y)) =? g(b + z, u + v)",
  "h(x) + a =? x + y",
  "2*x =? y + z + a",
];

const warmEngines = new Set<string>();

/**
 * Adds samples to the result of a stage that gave a full answer. A sample finds every unifier of a listing, but prints
 * none. Nothing is cached from one solve to the next.
 */
export function timeStage(
  stage: Stage,
  problem: Problem,
  first: SolveResult,
  repeat: number,
  newClock: NewClock,
): SolveResult {
  if (first.stop !== null) return first;
  const { engine, kappas, goal } = stage;
  if (!warmEngines.has(engine)) {
    const problems = WARM_UP_PROBLEMS.map((text) => parseProblem({ problem: text }));
    sample(nextStage({ engine, kappas: [2] }, SEARCH_ONLY), problems, newClock, FIRST_WARM_UP_MS);
    for (let i = 0; i < 20; i++) referenceMs();
    warmEngines.add(engine);
  }
  const timed = nextStage({ engine, kappas }, { ...SEARCH_ONLY, count: goal === "count", decide: goal === "decide" });
  if (first.cpuMs < MAX_WARM_UP_MS) warmUp(timed, problem, newClock);
  const samples: Sample[] = [];
  const references = [referenceMs()];
  while (samples.length < repeat) {
    const next = sample(timed, [problem], newClock, SAMPLE_MS);
    // The answer stands, but a time that a limit cut short is no sample.
    if (next === null) return first;
    samples.push(next);
    references.push(referenceMs());
  }
  const samplesMs = samples.map(({ cpuMs }) => cpuMs);
  const timing = { samplesMs, referenceMs: median(references), peakMemoryBytes: 1024 * process.resourceUsage().maxRSS };
  return { ...first, cpuMs: median(samplesMs), wallMs: median(samples.map(({ wallMs }) => wallMs)), timing };
}

function warmUp(stage: Stage, problem: Problem, newClock: NewClock): void {
  let [best, steady] = [Infinity, 0];
  for (const end = performance.now() + MAX_WARM_UP_MS; steady < STEADY_SAMPLES && performance.now() < end; ) {
    const cpuMs = sample(stage, [problem], newClock, SAMPLE_MS)?.cpuMs ?? Infinity;
    steady = cpuMs < best * CLOSE && best < cpuMs * CLOSE ? steady + 1 : 0;
    best = Math.min(best, cpuMs);
  }
}

/**
 * The CPU time of some fixed work that shares no code with the solver. On a shared host, the speed of a
 * core drifts by a factor of two within seconds, and this shows what it was. Changing it makes old and
 * new runs incomparable.
 */
function referenceMs(): number {
  const cpuAtStart = process.cpuUsage();
  for (let round = 0; round < 150; round++) {
    const lists = new Map<number, number[]>();
    for (let i = 0; i < 400; i++) lists.set(i % 37, [...(lists.get(i % 37) ?? []), i ^ round]);
  }
  const { user, system } = process.cpuUsage(cpuAtStart);
  return (user + system) / 1000;
}

type Sample = Pick<SolveResult, "cpuMs" | "wallMs">;

function sample(stage: Stage, problems: readonly Problem[], newClock: NewClock, leastMs: number): Sample | null {
  const cpuAtStart = process.cpuUsage();
  const start = performance.now();
  let solves = 0;
  do {
    const host = { clock: newClock(), bases: new BasisCache(), arithmetic: askZ3 };
    if (runStage(stage, problems[solves++ % problems.length], host).result.stop !== null) return null;
  } while (performance.now() - start < leastMs);
  const wallMs = (performance.now() - start) / solves;
  const { user, system } = process.cpuUsage(cpuAtStart);
  return { cpuMs: (user + system) / 1000 / solves, wallMs };
}
