/**
 * Counts the covers of an entangled leaf. Only a demand whose alien has a variable inside can change a depth or close a
 * cycle. So this tries each way to meet those demands, and what is left of the leaf is counted without listing.
 */

import { PAIR } from "../../linear/system.js";
import type { AchContext } from "../context.js";
import { countCovers } from "./count.js";
import { entangledDepths } from "./entanglement.js";
import { depthOf, type Leaf, mostCovers, type Piece } from "./leaf.js";

/** Below this many covers for each way, listing them is quicker than counting. */
const WORTH_COUNTING = 1000;

/** Null if it is better to list them. `kappas` ascend, and end with that of the search. */
export function countEntangled(leaf: Leaf, kappas: readonly number[], context: AchContext): bigint[] | null {
  const { kappa, budget, counters } = context;
  const varying = leaf.demands.filter(({ inside }) => inside.length > 0);
  const others = leaf.demands.filter(({ inside }) => inside.length === 0);
  if (mostCovers(others, leaf.free) < WORTH_COUNTING) return null;
  const totals = kappas.map(() => 0n);
  const entangled = { ...leaf, demands: varying };
  const waiting: Piece[][] = [[]];
  let cuts = 0;
  for (let chosen = waiting.pop(); chosen !== undefined; chosen = waiting.pop()) {
    budget.spend(leaf.depths.length + chosen.length);
    const measured = entangledDepths(entangled, chosen);
    if (measured === null) continue;
    const { depths, height } = measured;
    if (height > kappa) cuts++;
    else if (chosen.length < varying.length)
      for (const piece of varying[chosen.length].pieces) waiting.push([...chosen, piece]);
    else {
      const rest = { base: { ...leaf.base, height }, depths, demands: others, free: leaf.free };
      const reached = new Set(chosen.flatMap(({ reach }) => reach.filter((_, at) => at % PAIR === 0)));
      for (const [index, count] of countCovers(rest, kappas, budget, reached).entries()) totals[index] += count;
      if (hasPieceAbove(rest, kappa)) cuts++;
    }
  }
  counters.branches += cuts;
  counters.pruned += cuts;
  return totals;
}

function hasPieceAbove({ depths, demands, free }: Leaf, kappa: number): boolean {
  const isAbove = (pieces: readonly Piece[], height: number): boolean =>
    pieces.some((piece) => depthOf(piece, depths) + height > kappa);
  return isAbove(free, 0) || demands.some(({ pieces, height }) => isAbove(pieces, height));
}
