import { createHash } from "node:crypto";
import { basename, extname, resolve } from "node:path";
import { type Fault, InputError, type Place, placeAsText } from "../files/index.js";
import { type CaseOptions, optionsWhere, overlay, type RunOptions } from "../options/index.js";
import type { EntryWithOptions } from "./entries.js";
import { fingerprint, IdSet } from "./id-set.js";
import type { RawEntry } from "./raw-entry.js";
import type { RunOrder } from "./run-order.js";
import type { Source } from "./sources.js";
import { Spool } from "./spool.js";
import { type Listener, Walk } from "./walk.js";

/** All the suites of a run, checked and joined into one. */
export interface Suite {
  readonly name: string;
  readonly sources: readonly Source[];
  /** The options of the run as a whole. The first job file that names an option decides it. */
  readonly options: RunOptions;
  readonly caseCount: number;
  /** Covers all that decides the rows, except limits. Comments and layout play no part. */
  readonly hash: string;
  /** Covers the limits, and the cases for which each limit holds. */
  readonly limitsHash: string;
  /** What is legal, but probably a mistake. */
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
  // The first pass keeps only fingerprints of ids. If some repeat, a second pass finds the ids and their places.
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

/** Collects what one pass over the suites finds. */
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
  private readonly firstWithId = new Map<string, RawEntry>();
  /** The fingerprints of the ids that may be repeated. */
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

  entry(entry: EntryWithOptions): void {
    const { kappas, options } = entry;
    if (options !== this.lastOptions) {
      this.lastOptions = options;
      if (options.repeat > 0) this.timingSeed ??= options.seed;
      const limits = Object.values(optionsWhere(options, ({ isLimit }) => isLimit === true));
      this.limits.update(`${[this.caseCount, ...limits]};`);
      this.mostMemory = Math.max(this.mostMemory, options.memory);
      this.comparesEngines ||= options.engine.length > 1;
    }
    this.caseCount += kappas.length * options.engine.length;
    this.spool.add(entry);
  }

  /** Ends the pass by throwing once there are more faults than are listed. */
  fault(fault: Fault): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push(this.named(fault));
    else
      throw new InputError([
        ...this.faults,
        { file: this.named(fault).file, message: `only the first ${MAX_FAULTS} errors are listed` },
      ]);
  }

  warning(message: string, placeOf: () => Place): void {
    if (this.warnings.length < MAX_FAULTS) this.warnings.push(this.named({ ...placeOf(), message }));
  }

  note(note: Fault): void {
    this.notes.push(this.named(note));
  }

  id(id: string, readEntry: () => RawEntry): void {
    this.ids.add(id);
    if (this.suspects.size === 0 || !this.suspects.has(fingerprint(id))) return;
    const [earlier, entry] = [this.firstWithId.get(id), readEntry()];
    if (earlier === undefined) this.firstWithId.set(id, entry);
    else {
      const [first, place] = [placeAsText(earlier.placeOf("id", "value")), entry.placeOf("id", "value")];
      const hint =
        first === placeAsText(place) ? "this file is named or included twice" : "give this entry another id, or none";
      this.fault({ ...place, message: `the id "${id.slice(0, 200)}" is already used at ${first}`, hint });
    }
  }

  header(name: string | undefined, options: RunOptions): void {
    this.name ??= name;
    this.options = overlay(options, this.options);
  }

  /** Replaces the path of a temporary copy by the name of its original, such as "stdin". */
  private named(fault: Fault): Fault {
    let { file, message } = fault;
    for (const { name, path, base } of this.sources) {
      if (base !== undefined) [file, message] = [file, message].map((text) => text.replaceAll(path, () => name));
    }
    return { ...fault, file, message };
  }
}
