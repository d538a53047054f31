import { PAIR } from "../diophantine/system.js";
import { depthOf, type Option, type Round } from "./round.js";

export interface Depths {
  /** The most h symbols above each of the round's variables. */
  readonly depths: readonly number[];
  readonly height: number;
}

/**
 * Depths once the first slots have taken the given options, or null if that puts an alien inside
 * itself. An alien placed in a variable carries the variables inside it further down.
 */
export function entangledDepths(round: Round, chosen: readonly Option[]): Depths | null {
  const depths = [...round.depths];
  // A variable's depth is final once every chosen alien around it is placed, and an alien can be
  // placed once the depths of the variables that receive it are final.
  const aliensAround = depths.map(() => 0);
  for (let slot = 0; slot < chosen.length; slot++) {
    const { inside } = round.slots[slot];
    for (let at = 0; at < inside.length; at += PAIR) aliensAround[inside[at]]++;
  }
  let height = round.base.height;
  for (let waiting = [...chosen.keys()]; waiting.length > 0; ) {
    const blocked: number[] = [];
    for (const slot of waiting) {
      if (chosen[slot].reach.some((variable, at) => at % PAIR === 0 && aliensAround[variable] > 0)) {
        blocked.push(slot);
        continue;
      }
      const { inside } = round.slots[slot];
      const depth = depthOf(chosen[slot], depths);
      height = Math.max(height, depth + round.slots[slot].height);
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
