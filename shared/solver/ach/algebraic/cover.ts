import { filled } from "../../core/lists.js";
import { PAIR } from "../../linear/system.js";
import type { Column, Placement, Unifier } from "../unifiers/unifier.js";
import { entangledDepths } from "./entanglement.js";
import { depthOf, isEntangled, type Leaf, type Piece } from "./leaf.js";

/** What became of a pick. Only an open one has anything below it. */
export type PickResult = "open" | "failed" | "pruned" | "skipped";

const NONE = -1;

/**
 * A cover in the making, as a stack of picks: a piece for each demand in order, then free pieces by
 * ascending index. Once it reaches every variable it is a unifier, and can still grow.
 */
export class Cover implements Unifier {
  height: number;
  readonly fresh: Column[];
  readonly placed: Placement[];
  readonly rigid: boolean;
  readonly picks: number[] = [];
  /** Free pieces that the last demand's pick pushed past κ. */
  overgrown = 0;
  private readonly chosen: Piece[] = [];
  private readonly earlierHeights: number[] = [];
  private readonly timesCovered: number[];
  private uncovered: number;
  private readonly freeHeights: number[] = [];
  /** For each variable, the last free piece within κ that covers it. */
  private readonly lastFree: number[];
  /** The variables that only a demand can cover, and the last demand that can cover each. */
  private readonly needy: number[] = [];
  private readonly lastDemand: number[];
  /** How many needy variables the demands from each one on can cover between them. */
  private readonly capacity: number[];
  private readonly placements: Placement[][];
  private readonly entangled: boolean;
  private readonly leaf: Leaf;
  private readonly kappa: number;

  constructor(leaf: Leaf, kappa: number) {
    const { base, depths, demands } = leaf;
    this.leaf = leaf;
    this.kappa = kappa;
    this.height = base.height;
    this.fresh = [...base.fresh];
    this.placed = [...base.placed];
    this.rigid = base.rigid;
    this.entangled = isEntangled(leaf);
    this.placements = demands.map(({ alien, pieces }) => pieces.map(({ column }) => ({ alien, column })));
    this.uncovered = depths.length;
    this.timesCovered = filled(depths.length, 0);
    this.lastFree = filled(depths.length, 0);
    this.measureFreePieces(depths);
    for (let variable = 0; variable < depths.length; variable++)
      if (this.lastFree[variable] === NONE) this.needy.push(variable);
    this.lastDemand = filled(depths.length, NONE);
    this.capacity = filled(demands.length + 1, 0);
    for (let demand = demands.length - 1; demand >= 0; demand--) this.measureDemand(demand);
  }

  /**
   * The pick that means "stop here, and emit this cover". Giving that a number lets one range of picks
   * hold both a cover and its extensions. These use only later free pieces, so the index of the last
   * one taken is spare, or -1 if none is. While a demand is unmet it is -2, which no range holds.
   */
  get ownPick(): number {
    const size = this.picks.length;
    const demandCount = this.leaf.demands.length;
    return size > demandCount ? this.picks[size - 1] : size === demandCount ? NONE : NONE - 1;
  }

  get hasUnmetDemand(): boolean {
    return this.picks.length < this.leaf.demands.length;
  }

  firstPick(): number {
    if (this.hasUnmetDemand) return 0;
    return this.uncovered === 0 ? this.ownPick : this.ownPick + 1;
  }

  /** One past the last pick. Passing a variable's last free piece would leave it empty for good. */
  pickLimit(): number {
    if (this.hasUnmetDemand) return this.leaf.demands[this.picks.length].pieces.length;
    let limit = this.leaf.free.length;
    for (let variable = 0, left = this.uncovered; left > 0; variable++) {
      if (this.timesCovered[variable] > 0) continue;
      limit = Math.min(limit, this.lastFree[variable] + 1);
      left--;
    }
    return limit;
  }

  /** Whatever it returns, `pop` undoes it. */
  push(pick: number): PickResult {
    const level = this.picks.length;
    const demand = this.hasUnmetDemand ? this.leaf.demands[level] : undefined;
    const piece = demand === undefined ? this.leaf.free[pick] : demand.pieces[pick];
    this.picks.push(pick);
    this.chosen.push(piece);
    this.earlierHeights.push(this.height);
    const { reach } = piece;
    for (let at = 0; at < reach.length; at += PAIR) if (this.timesCovered[reach[at]]++ === 0) this.uncovered--;
    if (demand === undefined) {
      this.fresh.push(piece.column);
      this.height = Math.max(this.height, this.freeHeights[pick]);
      return this.height > this.kappa ? "skipped" : "open";
    }
    this.placed.push(this.placements[level][pick]);
    this.height = Math.max(this.height, depthOf(piece, this.leaf.depths) + demand.height);
    if (!this.canFeedNeedy()) return "failed";
    return this.entangled ? this.disentangle() : "open";
  }

  pop(): void {
    this.picks.pop();
    if (this.hasUnmetDemand) this.placed.pop();
    else this.fresh.pop();
    this.height = this.earlierHeights.pop() as number;
    const { reach } = this.chosen.pop() as Piece;
    for (let at = 0; at < reach.length; at += PAIR) if (--this.timesCovered[reach[at]] === 0) this.uncovered++;
  }

  /** A look ahead: false if the demands that are left cannot reach all the needy variables still empty. */
  private canFeedNeedy(): boolean {
    const nextDemand = this.picks.length;
    let hungry = 0;
    for (const variable of this.needy) {
      if (this.timesCovered[variable] > 0) continue;
      if (this.lastDemand[variable] < nextDemand) return false;
      hungry++;
    }
    return hungry <= this.capacity[nextDemand];
  }

  private disentangle(): PickResult {
    const measured = entangledDepths(this.leaf, this.chosen);
    if (measured === null) return "failed";
    if (measured.height > this.kappa) return "pruned";
    this.height = measured.height;
    if (!this.hasUnmetDemand) this.measureFreePieces(measured.depths);
    return "open";
  }

  private measureFreePieces(depths: readonly number[]): void {
    for (let variable = 0; variable < depths.length; variable++) this.lastFree[variable] = NONE;
    this.overgrown = 0;
    this.leaf.free.forEach((piece, index) => {
      this.freeHeights[index] = depthOf(piece, depths);
      if (this.freeHeights[index] > this.kappa) this.overgrown++;
      else for (let at = 0; at < piece.reach.length; at += PAIR) this.lastFree[piece.reach[at]] = index;
    });
  }

  private measureDemand(demand: number): void {
    let most = 0;
    for (const { reach } of this.leaf.demands[demand].pieces) {
      let fed = 0;
      for (let at = 0; at < reach.length; at += PAIR) {
        this.lastDemand[reach[at]] = Math.max(this.lastDemand[reach[at]], demand);
        if (this.lastFree[reach[at]] === NONE) fed++;
      }
      most = Math.max(most, fed);
    }
    this.capacity[demand] = most + this.capacity[demand + 1];
  }
}
