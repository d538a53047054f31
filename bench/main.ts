/** `npm run bench -- [--rounds N] [NAME…]`. Each round runs both sides, and gives one ratio. */
import { parseArgs } from "node:util";
import { COMPARISONS } from "./comparisons.js";
import { GROWTHS, timeInProcess } from "./growth.js";
import { type Measurement, measure, median } from "./measure.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});

const isWanted = (name: string): boolean => positionals.length === 0 || positionals.includes(name);

function describe(measurements: readonly Measurement[]): string {
  const peak = Math.max(...measurements.map(({ peakMegabytes }) => peakMegabytes));
  return `${median(measurements.map(({ seconds }) => seconds)).toFixed(2)} s, ${peak.toFixed(0)} MB`;
}

for (const { name, work, ours, peer } of COMPARISONS) {
  if (!isWanted(name)) continue;
  const rounds = Array.from({ length: Number(values.rounds) }, () => [measure(ours), measure(peer)]);
  for (const [a, b] of rounds) if (a.answer !== b.answer) throw new Error(`${name}: ${a.answer} against ${b.answer}`);
  console.log(`${name}: ${work}`);
  console.log(`  answer  ${rounds[0][0].answer}`);
  console.log(`  ours    ${describe(rounds.map(([a]) => a))}`);
  console.log(`  peer    ${describe(rounds.map(([, b]) => b))}`);
  console.log(`  ratio   ${median(rounds.map(([a, b]) => b.seconds / a.seconds)).toFixed(1)} times as fast`);
}

for (const { name, work, size, taskOf } of GROWTHS) {
  if (!isWanted(name)) continue;
  const rounds = Array.from({ length: Number(values.rounds) }, () =>
    [size, 10 * size].map((n) => timeInProcess(taskOf(n))),
  );
  const [small, large] = [0, 1].map((side) => median(rounds.map((round) => round[side])).toFixed(3));
  console.log(`${name}: ${work}`);
  console.log(`  n = ${size}: ${small} ms, n = ${10 * size}: ${large} ms`);
  console.log(`  ratio   ${median(rounds.map(([a, b]) => b / a)).toFixed(1)} times as long`);
}
