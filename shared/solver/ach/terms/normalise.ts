import { exact } from "../../core/limits.js";
import type { Application, Term as Tree } from "../../core/terms.js";
import { acOperatorOf, homomorphismOf } from "../../core/theory.js";
import type { Term, TermBank } from "./bank.js";
import { DEGREE, MULTIPLICITY, SUMMAND } from "./sum-builder.js";

/** An application whose arguments are being visited. It stands under `degree` h symbols, `multiplicity` times. */
interface Frame {
  readonly application: Application;
  readonly degree: number;
  readonly multiplicity: number;
  /** For each argument visited so far, where its summands start. */
  readonly starts: number[];
}

/**
 * Puts term trees into a bank, in normal form. It pushes h and multiplicities down to the atoms in one pass, so its
 * time is linear in the size of the tree, however deeply sums nest.
 */
export class Normaliser {
  /** The summands of every sum that is still open, outer sums first. */
  private readonly summands: number[] = [];
  private summandsEnd = 0;
  private readonly frames: Frame[] = [];
  private readonly bank: TermBank;
  private readonly sum: string;
  private readonly hom: string | null;

  constructor(bank: TermBank) {
    this.bank = bank;
    this.sum = acOperatorOf(bank.theory).name;
    this.hom = homomorphismOf(bank.theory);
  }

  /** Throws `Interrupt` if a multiplicity is too large to be kept exactly. */
  normalise(tree: Tree): Term {
    const { frames } = this;
    this.summandsEnd = 0;
    // An earlier call may have been interrupted.
    while (frames.length > 0) frames.pop();
    this.visit(tree, 0, 1);
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      if (frame.starts.length < frame.application.args.length) this.visitNextArgument(frame);
      else this.close(frames.pop() as Frame);
    }
    return this.sumOf(0, this.summandsEnd);
  }

  private visit(tree: Tree, degree: number, multiplicity: number): void {
    const { bank } = this;
    if ("variable" in tree) this.push(bank.variable(tree.variable), degree, multiplicity);
    else if (tree.args.length === 0) this.push(bank.alien(bank.symbol(tree.symbol), []), degree, multiplicity);
    else this.frames.push({ application: tree, degree, multiplicity, starts: [] });
  }

  private visitNextArgument({ application, degree, multiplicity, starts }: Frame): void {
    const { symbol, args, repeat = 1 } = application;
    const argument = args[starts.length];
    starts.push(this.summandsEnd);
    if (symbol === this.sum) this.visit(argument, degree, exact(multiplicity * repeat));
    else if (symbol === this.hom) this.visit(argument, degree + repeat, multiplicity);
    else this.visit(argument, 0, 1);
  }

  /** The summands of a free symbol's arguments are replaced by one alien. Summands under `+` or `h` stay. */
  private close({ application: { symbol }, degree, multiplicity, starts }: Frame): void {
    if (symbol === this.sum || symbol === this.hom) return;
    const args: Term[] = [];
    for (let i = 0; i < starts.length; i++)
      args.push(this.sumOf(starts[i], i + 1 < starts.length ? starts[i + 1] : this.summandsEnd));
    this.summandsEnd = starts[0];
    this.push(this.bank.alien(this.bank.symbol(symbol), args), degree, multiplicity);
  }

  private push(atom: number, degree: number, multiplicity: number): void {
    const { summands, summandsEnd } = this;
    summands[summandsEnd] = atom;
    summands[summandsEnd + DEGREE] = degree;
    summands[summandsEnd + MULTIPLICITY] = multiplicity;
    this.summandsEnd += SUMMAND;
  }

  private sumOf(start: number, end: number): Term {
    const { summands } = this;
    const bank = this.bank.begin();
    for (let at = start; at < end; at += SUMMAND)
      bank.addAtom(summands[at], summands[at + DEGREE], summands[at + MULTIPLICITY]);
    return bank.finish();
  }
}
