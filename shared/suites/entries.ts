/** The check of one entry, which is the same for every format. */

import type { z } from "zod";
import { type CheckedEntry, expectationAt } from "../cases/index.js";
import type { Fault } from "../files/index.js";
import {
  boundInCommand,
  ProblemSyntaxError,
  parseProblem,
  type WrittenProblem,
  warningAboutCommand,
  warningAboutGround,
  warningsAbout,
} from "../notation/index.js";
import { type CaseOptions, overlayCases } from "../options/index.js";
import { heightOf, type Problem } from "../solver/index.js";
import { swallowedCommand } from "./escapes.js";
import { membersOf } from "./family/members.js";
import type { RawEntry } from "./formats.js";
import { hasNullKappa, NULL_KAPPA, readObject } from "./objects.js";
import { entrySchema } from "./schemas.js";
import { isSelected } from "./selection.js";
import type { UsualEntry } from "./usual-line.js";

export interface Reading extends CheckedEntry {
  /** One object for adjacent entries with the same options. */
  readonly options: CaseOptions;
}

/** What the files above an entry give it. */
export interface Layers {
  readonly options: CaseOptions;
  /** Those of the nearest file that names any, whatever the command line says. */
  readonly writtenKappas?: readonly number[];
}

export interface EntryListener {
  fault(fault: Fault): void;
  /** Called for what is legal, but more likely a slip. */
  warning(message: string, entry: Pick<RawEntry, "placeOf">): void;
  /** Called for each id that is given, even in a bad entry. */
  id(id: string, entry: RawEntry): void;
  entry(reading: Reading): void;
  /** Offered in place of `id` and `entry`. If it returns false, those are called. */
  takesUsual(entry: UsualEntry, kappas: readonly number[], options: CaseOptions): boolean;
}

type Entry = z.output<typeof entrySchema>;

export class EntryChecker {
  /** With those that `only` leaves out, so that an id does not depend on it. */
  private entryCount = 0;
  private hasIdleExpectation = false;
  private lastOwn: { readonly base: CaseOptions; readonly key: string; readonly options: CaseOptions } | undefined;
  private readonly overrides: Partial<CaseOptions>;
  private readonly listener: EntryListener;

  constructor(overrides: Partial<CaseOptions>, listener: EntryListener) {
    this.overrides = overrides;
    this.listener = listener;
  }

  checkAll(entries: Iterable<RawEntry>, layers: Layers): void {
    for (const raw of entries) {
      for (const member of membersOf(raw, layers.options.sum, (fault) => this.listener.fault(fault)))
        if (!this.check(member, layers)) break;
    }
  }

  takesUsual(entry: UsualEntry, options: CaseOptions): boolean {
    const { kappa } = this.overrides;
    const isPlain =
      (options.vars ?? options.sum ?? options.hom ?? options.only) === undefined &&
      (kappa === undefined || entry.expect === undefined);
    const isTaken =
      isPlain &&
      this.listener.takesUsual(entry, entry.kappa === undefined ? options.kappa : (kappa ?? [entry.kappa]), options);
    if (isTaken) this.entryCount++;
    return isTaken;
  }

  /** False if it has a fault. */
  private check(raw: RawEntry, { options, writtenKappas }: Layers): boolean {
    const value = typeof raw.value === "string" ? { problem: raw.value } : raw.value;
    const entry = readObject(entrySchema, value, ({ key, spot, ...rest }) =>
      this.fault(raw, { ...raw.placeOf(key, spot), ...rest }),
    );
    if (entry === null) return false;
    this.entryCount++;
    const { problem, expect, meta, vars = options.vars, sum = options.sum, hom = options.hom } = entry;
    const id = entry.id ?? (options.only && `p${this.entryCount}`);
    if (!isSelected(id ?? "", options.only)) return true;
    if (id !== undefined) this.listener.id(id, raw);
    const written = { problem, vars, sum: sum === "+" ? undefined : sum, hom: hom === "h" ? undefined : hom };
    const parsed = raw.parsed ?? this.parse(written, raw);
    if (parsed === null) return false;
    const bound = boundInCommand(problem);
    const own = entry.kappa ?? (bound === undefined ? undefined : [bound]);
    const isMoved = this.overrides.kappa !== undefined && (typeof expect === "string" || meta !== undefined);
    const reading = {
      id,
      ...written,
      parsed: raw.parsed,
      height: heightOf(parsed),
      expect,
      meta,
      params: raw.member?.params,
      writtenFor: isMoved ? (own ?? writtenKappas) : undefined,
      kappas: this.overrides.kappa ?? own ?? options.kappa,
      options: this.withOwnOptions(options, entry, raw),
    };
    const warnings = [
      ...warningsAbout(parsed, entry.vars, vars === undefined),
      vars === undefined && !problem.includes("'") ? warningAboutGround(parsed) : undefined,
      raw.warning ?? swallowedCommand(problem),
      warningAboutCommand(problem),
      entry.kappa === undefined && hasNullKappa(value) ? NULL_KAPPA : undefined,
      this.warningAboutExpectation(reading),
    ];
    for (const message of warnings) if (message !== undefined) this.listener.warning(message, raw);
    this.listener.entry(reading);
    return true;
  }

  /** The command line beats an entry, and an entry beats its files. */
  private withOwnOptions(base: CaseOptions, { timeout, memory, limit }: Entry, { engine }: RawEntry): CaseOptions {
    if ((timeout ?? memory ?? limit ?? engine) === undefined) return base;
    const key = [timeout, memory, limit, engine].join(" ");
    if (this.lastOwn?.base !== base || this.lastOwn.key !== key)
      this.lastOwn = { base, key, options: overlayCases(base, { timeout, memory, limit, engine }, this.overrides) };
    return this.lastOwn.options;
  }

  private warningAboutExpectation(reading: Reading): string | undefined {
    const { expect, kappas } = reading;
    if (typeof expect === "object" && this.overrides.kappa === undefined) {
      const run = new Set(kappas);
      const idle = Object.keys(expect).find((kappa) => !run.has(Number(kappa)));
      return idle && `there is an expectation for κ = ${idle}, which is not run`;
    }
    if (
      typeof expect !== "string" ||
      this.hasIdleExpectation ||
      kappas.some((kappa) => expectationAt(reading, kappa) !== undefined)
    )
      return undefined;
    this.hasIdleExpectation = true;
    return "this expectation, and any like it, is not checked: it was written for a κ that is not run";
  }

  private parse(written: WrittenProblem, raw: RawEntry): Problem | null {
    try {
      return parseProblem(written);
    } catch (error) {
      if (!(error instanceof ProblemSyntaxError)) throw error;
      this.fault(raw, {
        ...raw.placeOf("problem", error.offset),
        message: error.message,
        hint: swallowedCommand(written.problem) ?? error.hint,
      });
      return null;
    }
  }

  private fault({ member }: RawEntry, fault: Fault): void {
    this.listener.fault(member === undefined ? fault : { ...fault, message: `${fault.message} (at ${member.label})` });
  }
}
