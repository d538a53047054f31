/**
 * A quick proof that two equal aliens cannot be parted in any more general unifier.
 *
 * To part them, their class and its column must each be divided in two, so that each half balances the problem's
 * equations by itself. Modulo 2^32, with a fixed number for h and one for each equation, a balanced half weighs 0. So if
 * no half weighs 0, none balances. A half that weighs 0 by chance only costs a closer look.
 */

import { filled } from "../../core/lists.js";
import type { AchProblem } from "../problem.js";
import type { Atom } from "../terms/bank.js";
import { DEGREE, MULTIPLICITY, SUMMAND } from "../terms/sum-builder.js";
import type { Partition } from "../unifiers/candidates.js";
import type { Column } from "../unifiers/unifier.js";

/** Both are odd, so no power of them is 0. */
const H_WEIGHT = 0x9e3779b1 | 0;
const EQUATION_WEIGHT = 0x85ebca6b | 0;

/** With more ways to divide than this, the aliens are taken to be partable. */
const MAX_HALVES = 1024;

export class BalanceWeights {
  /** Of each atom's occurrences at the top of the equations. */
  private readonly weights: number[];
  private readonly problem: AchProblem;

  constructor(problem: AchProblem) {
    const { bank, equations, atomCount } = problem;
    this.problem = problem;
    this.weights = filled(atomCount, 0);
    let factor = 1;
    for (const { left, right } of equations) {
      factor = Math.imul(factor, EQUATION_WEIGHT);
      for (const [side, sign] of [
        [left, factor],
        [right, -factor],
      ]) {
        for (let at = bank.start(side), end = bank.end(side); at < end; at += SUMMAND) {
          const weight = Math.imul(shifted(sign, bank.degreeAt(at)), bank.multiplicityAt(at));
          this.weights[bank.atomAt(at)] = (this.weights[bank.atomAt(at)] + weight) | 0;
        }
      }
    }
  }

  /** `column` is that of their class in the partition. False is a proof, and true is not. */
  mayPart(a: Atom, b: Atom, partition: Partition, column: Column): boolean {
    const { aliens, alienIndices, variables } = this.problem;
    const halves = [this.weights[a]];
    const offer = (weight: number, times: number): boolean => {
      const count = halves.length;
      if (count * (times + 1) > MAX_HALVES) return false;
      for (let i = 0; i < count * times; i++) halves.push((halves[i] + weight) | 0);
      return true;
    };
    const first = partition[alienIndices[a]];
    for (let index = first; index < aliens.length; index++) {
      const other = aliens[index];
      if (partition[index] === first && other !== a && other !== b && !offer(this.weights[other], 1)) return true;
    }
    for (let at = 0; at < column.length; at += SUMMAND) {
      const weight = shifted(this.weights[variables[column[at]]], column[at + DEGREE]);
      if (!offer(weight, column[at + MULTIPLICITY])) return true;
    }
    return halves.includes(0);
  }
}

function shifted(weight: number, degree: number): number {
  let [result, square] = [weight | 0, H_WEIGHT];
  for (let left = degree; left > 0; left >>= 1) {
    if (left & 1) result = Math.imul(result, square);
    square = Math.imul(square, square);
  }
  return result;
}
