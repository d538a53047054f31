import type { Meter } from "../meter.js";
import type { Problem } from "../syntax/problem.js";
import type { Atom } from "../terms/bank.js";
import { checkLength, printSummand, printTerms } from "../terms/print.js";
import { SUMMAND } from "../terms/sum-builder.js";
import { instantiate } from "../unifiers/instantiate.js";
import type { Column, Placement, Unifier, UnifierSink } from "../unifiers/unifier.js";
import { type Encoded, encode, isAscii } from "./bytes.js";
import { LAYOUTS, type Layout, type UnifierFormat } from "./formats.js";
import { type Fragment, Layer } from "./layer.js";
import type { LineBuffer } from "./line-buffer.js";

const PLUS = " + ";

/** Fragment lists kept before that cache starts afresh. */
const CACHE_CAPACITY = 50_000;

/** Prints one unifier a line. A rigid one goes from its columns to bytes without becoming terms. */
export class UnifierWriter implements UnifierSink {
  private readonly layout: Layout;
  private readonly isAscii: boolean;
  private readonly labels: Encoded[];
  /** Where each label starts in the scratch bytes, and where the last ends. Bytes copy faster than text. */
  private readonly labelStarts: number[] = [0];
  private readonly closing: Encoded;
  private readonly openings: Encoded[] = [];
  private readonly fresh: Layer<Column>;
  private readonly placed: Layer<Placement>;
  /** By column, then by the index of a fresh variable, or by an alien less the problem's atom count. */
  private readonly fragments = new Map<Column, Map<number, Fragment[]>>();
  private fragmentCount = 0;
  private readonly alienTexts = new Map<Atom, string>();
  private current: Unifier | undefined;
  private readonly problem: Problem;
  private readonly lines: LineBuffer;
  private readonly meter: Meter;

  constructor(problem: Problem, format: UnifierFormat, lines: LineBuffer, meter: Meter) {
    const { bank, variables, atomCount } = problem;
    this.problem = problem;
    this.lines = lines;
    this.meter = meter;
    this.layout = LAYOUTS[format];
    this.isAscii = isAscii(problem.text);
    this.labels = variables.map((variable, index) => this.encode(this.layout.label(bank.nameOf(variable), index)));
    this.closing = this.layout.closing(variables.length);
    lines.scratch.length = 0;
    for (const label of this.labels) {
      lines.scratch.append(label);
      this.labelStarts.push(lines.scratch.length);
    }
    this.fresh = new Layer(variables.length, lines.scratch, (column, index) => this.fragmentsOf(column, index));
    this.placed = new Layer(variables.length, lines.scratch, ({ column, alien }) =>
      this.fragmentsOf(column, alien - atomCount),
    );
  }

  /** It may stop the case, but never leaves half a line. */
  accept(unifier: Unifier): void {
    this.current = unifier;
    if (unifier.rigid) this.writeRigid(unifier);
    else this.writeTerms(unifier);
    this.lines.bytes.append(this.closing);
    this.lines.endLine();
  }

  private writeRigid(unifier: Unifier): void {
    const { fresh, placed, labels, labelStarts } = this;
    const { bytes, scratch } = this.lines;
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
      if (hasFresh) fresh.copy(variable, PLUS.length, bytes);
      if (placed.lengths[variable] > 0) placed.copy(variable, hasFresh ? 0 : PLUS.length, bytes);
    }
  }

  private writeTerms(unifier: Unifier): void {
    const texts = this.print(this.problem.variables);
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
    this.meter.step(length >> 6);
    this.openings[height] ??= this.layout.opening(height);
    this.lines.bytes.append(this.openings[height]);
  }

  private encode(text: string): Encoded {
    return this.isAscii ? text : encode(text);
  }

  private print(atoms: readonly Atom[]): string[] {
    const { bank, atomCount } = this.problem;
    this.meter.step(4 * atomCount);
    const mark = bank.mark();
    const values = instantiate(this.problem, this.current as Unifier, atoms);
    const texts = printTerms(
      bank,
      atoms.map((atom) => values[atom]),
    );
    bank.release(mark);
    return texts;
  }

  private fragmentsOf(column: Column, owner: number): Fragment[] {
    let fragments = this.fragments.get(column)?.get(owner);
    if (fragments !== undefined) return fragments;
    const atom = owner < 0 ? this.alienText(owner + this.problem.atomCount) : this.problem.bank.freshName(owner);
    fragments = [];
    for (let at = 0; at < column.length; at += SUMMAND) {
      checkLength((at / SUMMAND + 1) * atom.length);
      fragments.push({
        variable: column[at],
        text: this.encode(PLUS + printSummand(atom, column[at + 1], column[at + 2])),
      });
    }
    if (++this.fragmentCount % CACHE_CAPACITY === 0) this.fragments.clear();
    this.fragments.set(column, (this.fragments.get(column) ?? new Map<number, Fragment[]>()).set(owner, fragments));
    return fragments;
  }

  private alienText(alien: Atom): string {
    if (this.problem.bank.arity(alien) === 0) return this.problem.bank.nameOf(alien);
    if (!this.alienTexts.has(alien)) {
      const aliens = [...new Set(this.current?.placed.map((placement) => placement.alien))];
      const texts = this.print(aliens);
      checkLength(texts.reduce((length, text) => length + text.length, 0));
      for (const [index, text] of texts.entries()) this.alienTexts.set(aliens[index], text);
    }
    return this.alienTexts.get(alien) as string;
  }
}
