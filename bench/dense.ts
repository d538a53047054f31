/** Counting dense equations with h, against whichever of 4ti2 and Normaliz is faster on each. */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { ACH, sumPrinterFor } from "../shared/solver/index.js";
import type { Comparison } from "./comparisons.js";
import { measure4ti2, measureCount, measureNormaliz } from "./hilbert.js";
import { type Measurement, SEED } from "./measure.js";
import { sum } from "./suites.js";

const KAPPA = 10;
const SIZE = 20;
const LEAST_SECONDS = 0.1;
const MOST_SECONDS = 10;

/**
 * Most problems that are not too easy are far too hard, and waiting out both peers on each would take
 * half an hour. Their times grow steeply with κ, so a problem must first pass these.
 */
const TRIALS = [
  { kappa: 8, seconds: 0.2 },
  { kappa: 9, seconds: 1 },
];

interface Entry {
  readonly problem: string;
  readonly peer: Measurement;
}

let entries: readonly Entry[] | undefined;

/** Like `2*u + h^3(z) =? h(x) + h(w) + x + h^3(u)`. */
function* denseEquations(seed: number): Generator<string, never> {
  const random = mersenne(seed);
  const between = (least: number, most: number): number => uniformInt(random, least, most);
  const summand = (): string =>
    sumPrinterFor(ACH).summand(
      "xyzwu"[between(0, 4)],
      [0, 0, 0, 1, 1, 2, 3][between(0, 6)],
      between(0, 7) === 0 ? 2 : 1,
    );
  for (;;) yield `${sum(between(2, 4), summand)} =? ${sum(between(2, 4), summand)}`;
}

/** The faster peer, if either ends within `cutOff`. The second is stopped once it has lost. */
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
  if (!TRIALS.every(({ kappa, seconds }) => endsWithin(problem, kappa, seconds))) return null;
  const peer = measureBetterPeer(problem, KAPPA, MOST_SECONDS);
  return peer !== null && peer.seconds >= LEAST_SECONDS ? peer : null;
}

/** Only the peers' times choose the problems. Choosing takes minutes, so those times serve for every round. */
function chosen(): readonly Entry[] {
  if (entries !== undefined) return entries;
  const found: Entry[] = [];
  for (const problems = denseEquations(SEED); found.length < SIZE; ) {
    const problem = problems.next().value;
    const peer = measureIfInRange(problem);
    if (peer !== null) found.push({ problem, peer });
  }
  entries = found;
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
    // One timeout makes the mean a mere lower bound.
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
