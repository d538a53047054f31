import { existsSync, realpathSync } from "node:fs";
import type { CheckedEntry } from "../cases/index.js";
import { expectationAt } from "../cases/index.js";
import type { Fault } from "../files/index.js";
import { type CaseOptions, DEFAULT_CASE_OPTIONS, overlayCases, type RunOptions, separate } from "../options/index.js";
import { doubtsAbout, type Outline, outlineProblem, ProblemSyntaxError } from "../solver/index.js";
import { swallowedCommand } from "./escapes.js";
import { membersOf } from "./family/members.js";
import { formatOf, type RawEntry, readLineEntries, SUITE_EXTENSIONS } from "./formats.js";
import { readJobFile } from "./job-file.js";
import { readObject } from "./objects.js";
import { readySuites } from "./ready.js";
import { entrySchema } from "./schemas.js";
import type { UsualEntry } from "./usual-line.js";

export interface Reading extends CheckedEntry {
  /** One object for all the entries of a file. */
  readonly options: CaseOptions;
}

export interface Listener {
  readonly fault: (fault: Fault) => void;
  /** Called for what is legal, but more likely a slip. */
  doubt(message: string, entry: RawEntry): void;
  /** Called for each id that is given, even in a bad entry. */
  id(id: string, entry: RawEntry): void;
  entry(reading: Reading): void;
  /** Offered in place of `id` and `entry`. If it returns false, those are called. */
  takesUsual(entry: UsualEntry, kappas: readonly number[], options: CaseOptions): boolean;
  /** Called for each job file that the user named. */
  header(name: string | undefined, options: RunOptions): void;
}

/** What the files above an entry give it. */
interface Layers {
  readonly options: CaseOptions;
  /** Those of the nearest file that names any, whatever the command line says. */
  readonly writtenKappas?: readonly number[];
}

const MAX_INCLUDE_DEPTH = 32;
const MAX_FILES = 100_000;

/** One pass over suites and all that they include. */
export class Walk {
  private fileCount = 0;
  private hasIdleExpectation = false;
  private readonly overrides: Partial<CaseOptions>;
  private readonly listener: Listener;

  constructor(overrides: Partial<CaseOptions>, listener: Listener) {
    this.overrides = overrides;
    this.listener = listener;
  }

  /** `trail` holds the real paths of the job files that include this one. */
  read(file: string, inherited: Layers = { options: DEFAULT_CASE_OPTIONS }, trail: readonly string[] = []): void {
    const { fault } = this.listener;
    const format = formatOf(file);
    if (format === undefined) {
      fault({
        file,
        message: `a suite is a file whose name ends in one of: ${SUITE_EXTENSIONS.join(", ")}`,
        hint: `the ready suites are: ${readySuites().join(", ")}`,
      });
      return;
    }
    if (format !== "jobFile") {
      const options = overlayCases(inherited.options, this.overrides);
      const takesUsual = (entry: UsualEntry): boolean => {
        const kappas = entry.kappa === undefined ? options.kappa : (this.overrides.kappa ?? [entry.kappa]);
        const isMoved = this.overrides.kappa !== undefined && entry.expect !== undefined;
        return !isMoved && options.vars === undefined && this.listener.takesUsual(entry, kappas, options);
      };
      this.readEntries(readLineEntries(file, format, fault, takesUsual), { ...inherited, options });
      return;
    }
    const jobFile = readJobFile(file, fault);
    if (jobFile === null) return;
    const [ofRun, defaults] = separate(jobFile.defaults);
    if (trail.length === 0) this.listener.header(jobFile.name, ofRun);
    const options = overlayCases(inherited.options, defaults, this.overrides);
    const layers = { options, writtenKappas: defaults.kappa ?? inherited.writtenKappas };
    this.readEntries(jobFile.entries, layers);
    const longerTrail = [...trail, realpathSync(file)];
    for (const included of jobFile.includes) {
      const message = this.objectionTo(included.file, longerTrail);
      if (message === null) this.read(included.file, layers, longerTrail);
      else fault({ ...included.placeOf(), message });
    }
  }

  private objectionTo(file: string, trail: readonly string[]): string | null {
    if (!existsSync(file)) return `there is no file ${file} to include`;
    if (trail.includes(realpathSync(file))) return `including ${file} makes a cycle`;
    if (trail.length > MAX_INCLUDE_DEPTH) return `includes may nest at most ${MAX_INCLUDE_DEPTH} deep`;
    return ++this.fileCount > MAX_FILES ? `a run may include at most ${MAX_FILES} files` : null;
  }

  private readEntries(entries: Iterable<RawEntry>, layers: Layers): void {
    for (const raw of entries) {
      for (const member of membersOf(raw, this.listener.fault)) if (!this.readEntry(member, layers)) break;
    }
  }

  /** False if it has a fault. */
  private readEntry(raw: RawEntry, { options, writtenKappas }: Layers): boolean {
    const value = typeof raw.value === "string" ? { problem: raw.value } : raw.value;
    const entry = readObject(entrySchema, value, ({ key, spot, ...rest }) =>
      this.fault(raw, { ...raw.placeOf(key, spot), ...rest }),
    );
    if (entry === null) return false;
    const { id, problem, expect, meta, vars = options.vars } = entry;
    if (id !== undefined) this.listener.id(id, raw);
    const parsed = this.parse(problem, vars, raw);
    if (parsed === null) return false;
    const kappas = this.overrides.kappa ?? entry.kappa ?? options.kappa;
    const doubts = doubtsAbout(parsed, entry.vars, vars === undefined);
    const doubt = raw.doubt ?? swallowedCommand(problem);
    if (doubt !== undefined) doubts.push(doubt);
    if (typeof expect === "object" && this.overrides.kappa === undefined) {
      const run = new Set(kappas);
      const idle = Object.keys(expect).find((kappa) => !run.has(Number(kappa)));
      if (idle !== undefined) doubts.push(`there is an expectation for κ = ${idle}, which is not run`);
    }
    for (const message of doubts) this.listener.doubt(message, raw);
    const isMoved = this.overrides.kappa !== undefined && (typeof expect === "string" || meta !== undefined);
    const writtenFor = isMoved ? (entry.kappa ?? writtenKappas) : undefined;
    const params = raw.member?.params;
    const reading = { id, problem, vars, height: parsed.height, expect, meta, params, writtenFor, kappas, options };
    if (
      typeof expect === "string" &&
      !this.hasIdleExpectation &&
      kappas.every((kappa) => expectationAt(reading, kappa) === undefined)
    ) {
      this.hasIdleExpectation = true;
      this.listener.doubt(
        "this expectation, and any like it, is not checked: it was written for a κ that is not run",
        raw,
      );
    }
    this.listener.entry(reading);
    return true;
  }

  private fault({ member }: RawEntry, fault: Fault): void {
    this.listener.fault(member === undefined ? fault : { ...fault, message: `${fault.message} (at ${member.label})` });
  }

  private parse(problem: string, vars: readonly string[] | undefined, raw: RawEntry): Outline | null {
    try {
      return outlineProblem(problem, vars);
    } catch (error) {
      if (!(error instanceof ProblemSyntaxError)) throw error;
      this.fault(raw, {
        ...raw.placeOf("problem", error.offset),
        message: error.message,
        hint: swallowedCommand(problem) ?? error.hint,
      });
      return null;
    }
  }
}
