import { PAIR } from "../../linear/system.js";
import { depthOf, type Leaf, type Piece } from "./leaf.js";

export interface Depths {
  /** The most h symbols above each of the leaf's variables. */
  readonly depths: readonly number[];
  readonly height: number;
}

/**
 * Depths once the first demands have taken the given pieces, or null if that puts an alien inside
 * itself. An alien placed in a variable carries the variables inside it further down.
 *
 * This is a topological sort: each pass places an alien, or finds that all those left wait for each other.
 */
export function entangledDepths(leaf: Leaf, chosen: readonly Piece[]): Depths | null {
  const depths = [...leaf.depths];
  // A variable's depth is final once every chosen alien around it is placed, and an alien can be
  // placed once the depths of the variables that receive it are final.
  const aliensAround = depths.map(() => 0);
  for (let demand = 0; demand < chosen.length; demand++) {
    const { inside } = leaf.demands[demand];
    for (let at = 0; at < inside.length; at += PAIR) aliensAround[inside[at]]++;
  }
  let height = leaf.base.height;
  for (let waiting = [...chosen.keys()]; waiting.length > 0; ) {
    const blocked: number[] = [];
    for (const demand of waiting) {
      if (chosen[demand].reach.some((variable, at) => at % PAIR === 0 && aliensAround[variable] > 0)) {
        blocked.push(demand);
        continue;
      }
      const { inside } = leaf.demands[demand];
      const depth = depthOf(chosen[demand], depths);
      height = Math.max(height, depth + leaf.demands[demand].height);
      for (let at = 0; at < inside.length; at += PAIR) {
        depths[inside[at]] = Math.max(depths[inside[at]], depth + inside[at + 1]);
        aliensAround[inside[at]]--;
      }
    }
    if (blocked.length === waiting.length) return null;
    waiting = blocked;
  }
  return { depths, height };
}
