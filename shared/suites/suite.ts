import { createHash } from "node:crypto";
import { basename, extname } from "node:path";
import { type Fault, InputError, placeAsText } from "../files/index.js";
import { type CaseOptions, optionsWhere, overlay, type RunOptions } from "../options/index.js";
import type { RawEntry } from "./formats.js";
import { fingerprint, IdSet } from "./id-set.js";
import { Spool } from "./spool.js";
import type { Timetable } from "./timetable.js";
import type { UsualEntry } from "./usual-line.js";
import { type Listener, type Reading, Walk } from "./walk.js";

/** Suites that are known to be good, as one. */
export interface Suite {
  readonly name: string;
  readonly files: readonly string[];
  /** What the job files say of the run as a whole. The first to name an option decides it. */
  readonly options: RunOptions;
  readonly caseCount: number;
  /** Of all that decides the rows, but for limits. Comments and layout play no part. */
  readonly hash: string;
  /** Of the limits, and of where in the suite each holds. */
  readonly limitsHash: string;
  /** What is legal in it, but more likely a slip. */
  readonly doubts: readonly Fault[];
  /** Whether some problem runs on more than one engine. */
  readonly comparesEngines: boolean;
  /** The seed of the order of its timed cases; undefined if none is timed. */
  readonly timingSeed: number | undefined;
  /** The largest `memory` of any problem. */
  readonly mostMemory: number;
  readonly timetable: Timetable;
}

const MAX_FAULTS = 50;

/** Reads every suite to its end. Throws `InputError` with all their faults, up to `MAX_FAULTS`. */
export function checkSuite(files: readonly string[], overrides: Partial<CaseOptions>): Suite {
  const survey = new Survey(new Set()).read(files, overrides);
  // The first reading keeps no ids, so it takes another to say which are repeated, and where.
  const suspects = survey.ids.repeated();
  const { faults } = suspects.size === 0 ? survey : new Survey(suspects).read(files, overrides);
  const { caseCount, options, doubts, comparesEngines } = survey;
  if (faults.length === 0 && caseCount === 0)
    faults.push({ file: files.join(", "), message: "there is no problem in it" });
  if (faults.length > 0) throw new InputError(faults);
  const { timetable, hash } = survey.spool.finish();
  return {
    name: survey.name ?? basename(files[0], extname(files[0])),
    files,
    options,
    caseCount,
    hash,
    timingSeed: survey.timingSeed,
    mostMemory: survey.mostMemory,
    limitsHash: survey.limits.digest("hex"),
    doubts,
    comparesEngines,
    timetable,
  };
}

/** What one reading of the suites finds out. */
class Survey implements Listener {
  name: string | undefined;
  options: RunOptions = {};
  caseCount = 0;
  mostMemory = 0;
  comparesEngines = false;
  timingSeed: number | undefined;
  readonly faults: Fault[] = [];
  readonly doubts: Fault[] = [];
  readonly ids = new IdSet();
  readonly spool = new Spool();
  readonly limits = createHash("sha256");
  private lastOptions: CaseOptions | undefined;
  private readonly placesOfSuspects = new Map<string, RawEntry>();
  private readonly suspects: ReadonlySet<number>;

  constructor(suspects: ReadonlySet<number>) {
    this.suspects = suspects;
  }

  read(files: readonly string[], overrides: Partial<CaseOptions>): this {
    const walk = new Walk(overrides, this);
    for (const file of files) walk.read(file);
    return this;
  }

  entry(reading: Reading): void {
    this.count(reading.kappas, reading.options);
    this.spool.add(reading);
  }

  takesUsual(entry: UsualEntry, kappas: readonly number[], options: CaseOptions): boolean {
    if (this.suspects.size > 0) return false;
    if (entry.id !== undefined) this.ids.add(entry.id);
    this.count(kappas, options);
    this.spool.addUsual(entry, kappas, options);
    return true;
  }

  fault = (fault: Fault): void => {
    if (this.faults.push(fault) <= MAX_FAULTS) return;
    throw new InputError(
      this.faults.with(-1, { file: fault.file, message: `only the first ${MAX_FAULTS} errors are listed` }),
    );
  };

  doubt(message: string, entry: RawEntry): void {
    if (this.doubts.length < MAX_FAULTS) this.doubts.push({ ...entry.placeOf(), message });
  }

  id(id: string, entry: RawEntry): void {
    this.ids.add(id);
    if (this.suspects.size === 0 || !this.suspects.has(fingerprint(id))) return;
    const earlier = this.placesOfSuspects.get(id);
    if (earlier === undefined) this.placesOfSuspects.set(id, entry);
    else {
      const [first, place] = [placeAsText(earlier.placeOf("id", "value")), entry.placeOf("id", "value")];
      const hint = first === placeAsText(place) ? "this file is named or included twice" : "give it another, or none";
      this.fault({ ...place, message: `the id "${id.slice(0, 200)}" is already used at ${first}`, hint });
    }
  }

  header(name: string | undefined, options: RunOptions): void {
    this.name ??= name;
    this.options = overlay(options, this.options);
  }

  private count(kappas: readonly number[], options: CaseOptions): void {
    if (options !== this.lastOptions) {
      this.lastOptions = options;
      if (options.repeat > 0) this.timingSeed ??= options.seed;
      const limits = Object.values(optionsWhere(options, ({ isLimit }) => isLimit === true));
      this.limits.update(`${[this.caseCount, ...limits]};`);
      this.mostMemory = Math.max(this.mostMemory, options.memory);
      this.comparesEngines ||= options.engine.length > 1;
    }
    this.caseCount += kappas.length * options.engine.length;
  }
}
