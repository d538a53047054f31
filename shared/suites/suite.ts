import { createHash } from "node:crypto";
import { basename, extname, resolve } from "node:path";
import { type Fault, InputError, placeAsText } from "../files/index.js";
import { type CaseOptions, optionsWhere, overlay, type RunOptions } from "../options/index.js";
import type { Reading } from "./entries.js";
import type { RawEntry } from "./formats.js";
import { fingerprint, IdSet } from "./id-set.js";
import type { RunOrder } from "./run-order.js";
import type { Source } from "./sources.js";
import { Spool } from "./spool.js";
import type { UsualEntry } from "./usual-line.js";
import { type Listener, Walk } from "./walk.js";

/** Suites that are known to be good, as one. */
export interface Suite {
  readonly name: string;
  readonly sources: readonly Source[];
  /** What the job files say of the run as a whole. The first to name an option decides it. */
  readonly options: RunOptions;
  readonly caseCount: number;
  /** Of all that decides the rows, but for limits. Comments and layout play no part. */
  readonly hash: string;
  /** Of the limits, and of where in the suite each holds. */
  readonly limitsHash: string;
  /** What is legal in it, but more likely a slip. */
  readonly warnings: readonly Fault[];
  /** How Maude files were read, and what was left out of them. */
  readonly notes: readonly Fault[];
  /** Whether some problem runs on more than one engine. */
  readonly comparesEngines: boolean;
  /** The seed of the order of its timed cases; undefined if none is timed. */
  readonly timingSeed: number | undefined;
  /** The largest `memory` of any problem. */
  readonly mostMemory: number;
  readonly runOrder: RunOrder;
}

const MAX_FAULTS = 50;

/** Reads every suite to its end. Throws `InputError` with all their faults, up to `MAX_FAULTS`. */
export function checkSuite(files: readonly (string | Source)[], overrides: Partial<CaseOptions>): Suite {
  const sources = files.map((file) => (typeof file === "string" ? { name: file, path: file } : file));
  const survey = new Survey(new Set(), sources).read(overrides);
  // The first reading keeps no ids, so it takes another to say which are repeated, and where.
  const suspects = survey.ids.repeated();
  const { faults } = suspects.size === 0 ? survey : new Survey(suspects, sources).read(overrides);
  const { caseCount, options, warnings, notes, comparesEngines } = survey;
  if (faults.length === 0 && caseCount === 0) {
    const message =
      overrides.only === undefined ? "there is no problem in it" : `no id matches ${overrides.only.join(" or ")}`;
    faults.push({ file: sources.map(({ name }) => name).join(", "), message }, ...notes.slice(0, MAX_FAULTS));
  }
  if (faults.length > 0) throw new InputError(faults);
  const { runOrder, hash } = survey.spool.finish();
  return {
    name: survey.name ?? basename(resolve(sources[0].name), extname(sources[0].name)),
    sources,
    notes,
    options,
    caseCount,
    hash,
    timingSeed: survey.timingSeed,
    mostMemory: survey.mostMemory,
    limitsHash: survey.limits.digest("hex"),
    warnings,
    comparesEngines,
    runOrder,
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
  readonly warnings: Fault[] = [];
  readonly notes: Fault[] = [];
  readonly ids = new IdSet();
  readonly spool = new Spool();
  readonly limits = createHash("sha256");
  private lastOptions: CaseOptions | undefined;
  private readonly placesOfSuspects = new Map<string, RawEntry>();
  private readonly suspects: ReadonlySet<number>;
  private readonly sources: readonly Source[];

  constructor(suspects: ReadonlySet<number>, sources: readonly Source[]) {
    this.sources = sources;
    this.suspects = suspects;
  }

  read(overrides: Partial<CaseOptions>): this {
    const walk = new Walk(overrides, this);
    for (const source of this.sources) walk.read(source);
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

  /** Past the last fault that is listed, it ends the reading. */
  fault(fault: Fault): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push(this.named(fault));
    else
      throw new InputError([
        ...this.faults,
        { file: this.named(fault).file, message: `only the first ${MAX_FAULTS} errors are listed` },
      ]);
  }

  warning(message: string, entry: Pick<RawEntry, "placeOf">): void {
    if (this.warnings.length < MAX_FAULTS) this.warnings.push(this.named({ ...entry.placeOf(), message }));
  }

  note(note: Fault): void {
    this.notes.push(this.named(note));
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

  /** The user knows a copy by the name of what it was made from. */
  private named(fault: Fault): Fault {
    let { file, message } = fault;
    for (const { name, path, base } of this.sources) {
      if (base !== undefined) [file, message] = [file, message].map((text) => text.replaceAll(path, () => name));
    }
    return { ...fault, file, message };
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
