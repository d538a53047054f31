/**
 * A leaf is a node of the search tree at which no basis element contains two aliens. Its unifiers are its covers. A
 * cover takes one element for each alien, and any of the elements that have no alien, so that no variable is left
 * empty.
 *
 * The variables of a leaf are those of its unsolved equations, numbered from 0.
 */

import { PAIR } from "../../linear/system.js";
import type { Atom } from "../terms/bank.js";
import type { Partition } from "../unifiers/candidates.js";
import type { Column, Unifier } from "../unifiers/unifier.js";
import type { Assumption } from "./path.js";

/** Plain data that refers to neither bindings nor bases, so that another machine can list its covers. */
export interface Leaf {
  /** What all its unifiers have in common. */
  readonly base: Unifier;
  /** The most h symbols above each of its variables. */
  readonly depths: readonly number[];
  readonly choices: readonly AlienChoice[];
  /** The basis elements that contain no alien. Each adds a fresh variable to a cover that takes it. */
  readonly optional: readonly LeafElement[];
  /** Present if its covers need the subsumption check. */
  readonly origin?: Origin;
}

/** A flat list `[variable, h symbols, variable, h symbols, …]` of variables of the leaf. */
export type VariableDepths = readonly number[];

/** A basis element, in the form that covers use. */
export interface LeafElement {
  readonly column: Column;
  /** The variables to which it gives a summand, in ascending order, each with the highest degree of such a summand. */
  readonly fills: VariableDepths;
}

/** The basis elements of one subsystem that contain one alien. A cover takes exactly one of them. */
export interface AlienChoice {
  readonly alien: Atom;
  /** The alien's height if the values of the variables inside it have no h. */
  readonly height: number;
  /** The variables inside the alien, each with the most h symbols between it and the alien. */
  readonly inside: VariableDepths;
  readonly elements: readonly LeafElement[];
}

/** Where a leaf lies in the search tree. */
export interface Origin {
  readonly assumptions: readonly Assumption[];
  /** Which aliens its bindings make equal. */
  readonly partition: Partition;
  /** True if every cover has that same partition, because no alien has a variable of the leaf inside it. */
  readonly isPartitionFixed: boolean;
}

/** The most h symbols that a basis element puts above its alien or fresh variable. */
export function depthOf({ fills }: LeafElement, depths: readonly number[]): number {
  let depth = 0;
  for (let at = 0; at < fills.length; at += PAIR) depth = Math.max(depth, depths[fills[at]] + fills[at + 1]);
  return depth;
}

/** The number of ways to take elements, whether or not they fill every variable. It is capped to stay finite. */
export function mostCovers(choices: readonly AlienChoice[], optional: readonly LeafElement[]): number {
  return choices.reduce(
    (ways, { elements }) => Math.min(ways * elements.length, 2 ** 500),
    2 ** Math.min(optional.length, 500),
  );
}

/** Whether an alien has a variable of the leaf inside it. Placing such an alien can change depths or make a cycle. */
export function hasNestedVariable(leaf: Leaf): boolean {
  return leaf.choices.some(({ inside }) => inside.length > 0);
}
