import type { UnifierStream } from "../../services/producer/index.js";
import { affirmation, isAnswered, type Row, sizeOfSet } from "../../shared/cases/index.js";
import type { JobOptions } from "../../shared/options/index.js";
import {
  bindingsAsText,
  type Decision,
  leastKappaOf,
  type TraceEvent,
  UNDECIDED,
  type UnifierFormat,
} from "../../shared/solver/index.js";
import { isTooLargeToList } from "../../shared/sweeps/index.js";
import type { Presenter } from "./presenters.js";
import { SilenceBreaker } from "./silence.js";

/** All that `solve` shows while it works, whether it solves in this process or not. */
export class SolveScreen implements UnifierStream {
  readonly format: UnifierFormat;
  /** Whether some case had no full answer. */
  hasGaps = false;
  private hasShownWitness = false;
  private hasListed = false;
  private decision = UNDECIDED;
  private readonly silence = new SilenceBreaker();
  private readonly presenter: Presenter;
  private readonly options: JobOptions;

  constructor(presenter: Presenter, options: JobOptions) {
    this.format = presenter.format;
    this.presenter = presenter;
    this.options = options;
  }

  begin(kappas: readonly number[]): void {
    this.silence.activity = `${this.activity} at κ = ${kappas[kappas.length - 1]}`;
    this.hasListed = false;
  }

  /** A search that has shown nothing for a second may go on for good, so its yes does not wait for it. */
  onWait(): void {
    const { witness } = this.decision;
    if (witness !== null && this.silence.isLong && !this.hasListed && !this.hasShownWitness) {
      this.hasShownWitness = true;
      const leastKappa = leastKappaOf(this.decision) ?? undefined;
      this.note(`witness: ${bindingsAsText(witness.unifier)}`);
      this.note(
        `${affirmation({ kappa: witness.height, leastKappa })}; still ${this.activity}, which --decide would skip`,
      );
    }
    this.silence.tick();
  }

  event(event: TraceEvent): void {
    this.silence.hide();
    this.presenter.event(event);
  }

  unifiers(lines: Uint8Array): void {
    this.silence.hide();
    this.hasListed = true;
    this.presenter.unifiers(lines);
  }

  onDecision(decision: Decision): void {
    this.decision = decision;
  }

  onLargeSet(count: string): void {
    if (!this.options.count && isTooLargeToList(count, this.options.limit)) this.note(sizeOfSet(count, true));
  }

  rows(rows: readonly Row[]): void {
    for (const row of rows) {
      this.silence.hide();
      this.presenter.row(row, this.options.decide || (!isAnswered(row) && !this.hasListed && !this.hasShownWitness));
      this.hasGaps ||= !isAnswered(row);
    }
  }

  private get activity(): string {
    return this.options.decide ? "deciding" : this.options.count ? "counting" : "listing";
  }

  private note(text: string): void {
    this.silence.hide();
    this.presenter.note(text);
  }
}
