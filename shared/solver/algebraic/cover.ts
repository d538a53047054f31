import { PAIR } from "../diophantine/system.js";
import { filled } from "../lists.js";
import type { Column, Placement, Unifier } from "../unifiers/unifier.js";
import { entangledDepths } from "./entanglement.js";
import { depthOf, isEntangled, type Option, type Round } from "./round.js";

/** What became of a pick. Only an open one has anything below it. */
export type Pick = "open" | "failed" | "pruned" | "skipped";

const NONE = -1;

/**
 * A cover in the making, as a stack of picks: an option for each slot in turn, then free options by
 * ascending index. Once it reaches every variable it is a unifier, and can still grow.
 */
export class Cover implements Unifier {
  height: number;
  readonly fresh: Column[];
  readonly placed: Placement[];
  readonly rigid: boolean;
  readonly picks: number[] = [];
  /** Free options that the last slot's pick pushed past κ. */
  overgrown = 0;
  private readonly chosen: Option[] = [];
  private readonly earlierHeights: number[] = [];
  private readonly timesCovered: number[];
  private uncovered: number;
  private readonly freeHeights: number[] = [];
  /** For each variable, the last free option within κ that covers it. */
  private readonly lastFree: number[];
  /** The variables that only a slot can cover, and the last slot that can cover each. */
  private readonly needy: number[] = [];
  private readonly lastSlot: number[];
  /** How many needy variables the slots from each one on can cover between them. */
  private readonly capacity: number[];
  private readonly placements: Placement[][];
  private readonly entangled: boolean;
  private readonly round: Round;
  private readonly kappa: number;

  constructor(round: Round, kappa: number) {
    const { base, depths, slots } = round;
    this.round = round;
    this.kappa = kappa;
    this.height = base.height;
    this.fresh = [...base.fresh];
    this.placed = [...base.placed];
    this.rigid = base.rigid;
    this.entangled = isEntangled(round);
    this.placements = slots.map(({ alien, options }) => options.map(({ column }) => ({ alien, column })));
    this.uncovered = depths.length;
    this.timesCovered = filled(depths.length, 0);
    this.lastFree = filled(depths.length, 0);
    this.measureFreeOptions(depths);
    for (let variable = 0; variable < depths.length; variable++)
      if (this.lastFree[variable] === NONE) this.needy.push(variable);
    this.lastSlot = filled(depths.length, NONE);
    this.capacity = filled(slots.length + 1, 0);
    for (let slot = slots.length - 1; slot >= 0; slot--) this.measureSlot(slot);
  }

  /** The pick that stands for the cover as it is: its last free option over again. */
  get ownPick(): number {
    const size = this.picks.length;
    const slotCount = this.round.slots.length;
    return size > slotCount ? this.picks[size - 1] : size === slotCount ? NONE : NONE - 1;
  }

  get fillsSlots(): boolean {
    return this.picks.length < this.round.slots.length;
  }

  firstPick(): number {
    if (this.fillsSlots) return 0;
    return this.uncovered === 0 ? this.ownPick : this.ownPick + 1;
  }

  /** One past the last pick. Passing a variable's last free option would leave it empty for good. */
  pickLimit(): number {
    if (this.fillsSlots) return this.round.slots[this.picks.length].options.length;
    let limit = this.round.free.length;
    for (let variable = 0, left = this.uncovered; left > 0; variable++) {
      if (this.timesCovered[variable] > 0) continue;
      limit = Math.min(limit, this.lastFree[variable] + 1);
      left--;
    }
    return limit;
  }

  /** Whatever it returns, `pop` undoes it. */
  push(pick: number): Pick {
    const level = this.picks.length;
    const slot = this.fillsSlots ? this.round.slots[level] : undefined;
    const option = slot === undefined ? this.round.free[pick] : slot.options[pick];
    this.picks.push(pick);
    this.chosen.push(option);
    this.earlierHeights.push(this.height);
    const { reach } = option;
    for (let at = 0; at < reach.length; at += PAIR) if (this.timesCovered[reach[at]]++ === 0) this.uncovered--;
    if (slot === undefined) {
      this.fresh.push(option.column);
      this.height = Math.max(this.height, this.freeHeights[pick]);
      return this.height > this.kappa ? "skipped" : "open";
    }
    this.placed.push(this.placements[level][pick]);
    this.height = Math.max(this.height, depthOf(option, this.round.depths) + slot.height);
    if (!this.canFeedNeedy()) return "failed";
    return this.entangled ? this.disentangle() : "open";
  }

  pop(): void {
    this.picks.pop();
    if (this.fillsSlots) this.placed.pop();
    else this.fresh.pop();
    this.height = this.earlierHeights.pop() as number;
    const { reach } = this.chosen.pop() as Option;
    for (let at = 0; at < reach.length; at += PAIR) if (--this.timesCovered[reach[at]] === 0) this.uncovered++;
  }

  private canFeedNeedy(): boolean {
    const nextSlot = this.picks.length;
    let hungry = 0;
    for (const variable of this.needy) {
      if (this.timesCovered[variable] > 0) continue;
      if (this.lastSlot[variable] < nextSlot) return false;
      hungry++;
    }
    return hungry <= this.capacity[nextSlot];
  }

  private disentangle(): Pick {
    const measured = entangledDepths(this.round, this.chosen);
    if (measured === null) return "failed";
    if (measured.height > this.kappa) return "pruned";
    this.height = measured.height;
    if (!this.fillsSlots) this.measureFreeOptions(measured.depths);
    return "open";
  }

  private measureFreeOptions(depths: readonly number[]): void {
    for (let variable = 0; variable < depths.length; variable++) this.lastFree[variable] = NONE;
    this.overgrown = 0;
    this.round.free.forEach((option, index) => {
      this.freeHeights[index] = depthOf(option, depths);
      if (this.freeHeights[index] > this.kappa) this.overgrown++;
      else for (let at = 0; at < option.reach.length; at += PAIR) this.lastFree[option.reach[at]] = index;
    });
  }

  private measureSlot(slot: number): void {
    let most = 0;
    for (const { reach } of this.round.slots[slot].options) {
      let fed = 0;
      for (let at = 0; at < reach.length; at += PAIR) {
        this.lastSlot[reach[at]] = Math.max(this.lastSlot[reach[at]], slot);
        if (this.lastFree[reach[at]] === NONE) fed++;
      }
      most = Math.max(most, fed);
    }
    this.capacity[slot] = most + this.capacity[slot + 1];
  }
}
