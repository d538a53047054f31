/** Counting dense equations with h, against whichever of 4ti2 and Normaliz is faster on each. */
import { measure4ti2, measureCount, measureNormaliz } from "./hilbert.js";
import { type Comparison, type Measurement, SEED } from "./measure.js";
import { denseEquations } from "./suites.js";

const KAPPA = 10;
const SIZE = 20;
const LEAST_SECONDS = 0.1;
const MOST_SECONDS = 10;

/**
 * Most problems that are not too easy are far too hard, and waiting for both peers to time out on each would take half
 * an hour. Times grow steeply with κ, so a peer must first solve the problem within these limits at smaller κ.
 */
const PRECHECKS = [
  { kappa: 8, seconds: 0.2 },
  { kappa: 9, seconds: 1 },
];

interface Chosen {
  readonly problem: string;
  readonly peer: Measurement;
}

let chosenOnce: readonly Chosen[] | undefined;

/** The faster peer, if either ends within `cutOff` seconds. The second is stopped once it is slower than the first. */
function measureBetterPeer(problem: string, kappa: number, cutOff: number): Measurement | null {
  const first = measure4ti2(problem, kappa, cutOff);
  const second = measureNormaliz(problem, kappa, Math.min(first.seconds, cutOff));
  if (second.answer === null) return first.answer === null ? null : first;
  if (first.answer !== null && first.answer !== second.answer) throw new Error(`the peers differ on ${problem}`);
  return first.answer !== null && first.seconds < second.seconds ? first : second;
}

function endsWithin(problem: string, kappa: number, cutOff: number): boolean {
  return [measure4ti2, measureNormaliz].some((measurePeer) => measurePeer(problem, kappa, cutOff).answer !== null);
}

/** Null unless the better peer's time is in range. */
function measureIfInRange(problem: string): Measurement | null {
  if (endsWithin(problem, KAPPA, LEAST_SECONDS)) return null;
  if (!PRECHECKS.every(({ kappa, seconds }) => endsWithin(problem, kappa, seconds))) return null;
  const peer = measureBetterPeer(problem, KAPPA, MOST_SECONDS);
  return peer !== null && peer.seconds >= LEAST_SECONDS ? peer : null;
}

/** The problems are chosen by the peers' times alone. Choosing takes minutes, so every round reuses those times. */
function chosen(): readonly Chosen[] {
  if (chosenOnce !== undefined) return chosenOnce;
  const found: Chosen[] = [];
  for (const problems = denseEquations(SEED); found.length < SIZE; ) {
    const problem = problems.next().value;
    const peer = measureIfInRange(problem);
    if (peer !== null) found.push({ problem, peer });
  }
  chosenOnce = found;
  return found;
}

function geometricMean(measurements: readonly Measurement[]): number {
  return Math.exp(measurements.reduce((total, { seconds }) => total + Math.log(seconds), 0) / measurements.length);
}

function measureOurs(): Measurement {
  const ours = chosen().map(({ problem, peer }) => {
    const own = measureCount(problem, KAPPA);
    if (own.answer !== null && own.answer !== peer.answer) throw new Error(`the peer's count differs on ${problem}`);
    return own;
  });
  const ratios = chosen().map(({ peer }, index) => peer.seconds / ours[index].seconds);
  const wins = ratios.filter((ratio) => ratio > 1).length;
  return {
    seconds: geometricMean(ours),
    peakMegabytes: Math.max(...ours.map(({ peakMegabytes = 0 }) => peakMegabytes)),
    // After a timeout, the mean is only a lower bound.
    answer: ours.some(({ answer }) => answer === null) ? null : "",
    note: `faster on ${wins} of ${SIZE}, worst ratio ${Math.min(...ratios).toPrecision(2)}`,
  };
}

export const dense: Comparison = {
  name: "dense",
  work: `count ${SIZE} seeded dense equations at κ = ${KAPPA}, against the better of 4ti2 and Normaliz; geometric means`,
  target: 1,
  ours: measureOurs,
  peer: () => ({ seconds: geometricMean(chosen().map(({ peer }) => peer)), answer: "" }),
};
