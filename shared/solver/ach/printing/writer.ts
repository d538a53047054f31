import type { Budget } from "../../core/budget.js";
import { checkLength } from "../../core/print.js";
import { type Encoded, encode, isAscii, unchanged } from "../../output/bytes.js";
import { LAYOUTS, type Layout, type UnifierFormat } from "../../output/formats.js";
import type { LineBuffer } from "../../output/line-buffer.js";
import type { AchProblem } from "../problem.js";
import type { Column, Placement, Unifier, UnifierSink } from "../unifiers/unifier.js";
import { Layer } from "./layer.js";
import { ValueTexts } from "./value-texts.js";

/** Prints one unifier a line. A rigid one goes from its columns to bytes without becoming terms. */
export class UnifierWriter implements UnifierSink {
  private readonly layout: Layout;
  private readonly encode: (text: string) => Encoded;
  private readonly labels: Encoded[];
  /** Where each label starts in the scratch bytes, and where the last ends. Bytes copy faster than text. */
  private readonly labelStarts: number[] = [0];
  private readonly closing: Encoded;
  private readonly openings: Encoded[] = [];
  private readonly fresh: Layer<Column>;
  private readonly placed: Layer<Placement>;
  private readonly texts: ValueTexts;
  private readonly problem: AchProblem;
  private readonly lines: LineBuffer;
  private readonly budget: Budget;

  constructor(problem: AchProblem, format: UnifierFormat, lines: LineBuffer, budget: Budget) {
    const { bank, variables } = problem;
    this.problem = problem;
    this.lines = lines;
    this.budget = budget;
    this.layout = LAYOUTS[format];
    this.encode = bank.allNames().every(isAscii) ? unchanged : encode;
    this.labels = variables.map((variable, index) => this.encode(this.layout.label(bank.nameOf(variable), index)));
    this.closing = this.layout.closing(variables.length);
    lines.scratch.length = 0;
    for (const label of this.labels) {
      lines.scratch.append(label);
      this.labelStarts.push(lines.scratch.length);
    }
    const texts = new ValueTexts(problem, budget, this.encode);
    this.texts = texts;
    this.fresh = new Layer(variables.length, lines.scratch, (column, index) => texts.ofFresh(column, index));
    this.placed = new Layer(variables.length, lines.scratch, (placement) => texts.ofPlacement(placement));
  }

  /** It may stop the case, but never leaves half a line. */
  accept(unifier: Unifier): void {
    this.texts.current = unifier;
    if (this.texts.hasFragments(unifier)) this.writeRigid(unifier);
    else this.writeTerms(unifier);
    this.lines.bytes.append(this.closing);
    this.lines.endLine();
  }

  private writeRigid(unifier: Unifier): void {
    const { fresh, placed, labels, labelStarts } = this;
    const { bytes, scratch } = this.lines;
    const { signLength } = this.texts;
    fresh.follow(unifier.fresh);
    placed.follow(unifier.placed);
    let length = 0;
    for (let variable = 0; variable < labels.length; variable++) {
      length += fresh.lengths[variable] + placed.lengths[variable];
    }
    this.open(unifier.height, length);
    for (let variable = 0; variable < labels.length; variable++) {
      bytes.appendFrom(scratch, labelStarts[variable], labelStarts[variable + 1] - labelStarts[variable]);
      // Every fragment begins with a plus, which the first of a sum must drop.
      const hasFresh = fresh.lengths[variable] > 0;
      if (hasFresh) fresh.copy(variable, signLength, bytes);
      if (placed.lengths[variable] > 0) placed.copy(variable, hasFresh ? 0 : signLength, bytes);
    }
  }

  private writeTerms(unifier: Unifier): void {
    const texts = this.texts.print(this.problem.variables);
    const { bytes } = this.lines;
    let length = 0;
    for (let variable = 0; variable < texts.length; variable++) length += texts[variable].length;
    this.open(unifier.height, length);
    for (let variable = 0; variable < texts.length; variable++) {
      bytes.append(this.labels[variable]);
      bytes.append(this.encode(texts[variable]));
    }
  }

  /** The last point at which a unifier can be refused. */
  private open(height: number, length: number): void {
    checkLength(length);
    this.budget.spend(length >> 6);
    this.openings[height] ??= this.layout.opening(height);
    this.lines.bytes.append(this.openings[height]);
  }
}
