import { basename, extname } from "node:path";
import { type Fault, InputError, placeAsText } from "../input-error.js";
import { type CaseOptions, overlay, type RunOptions } from "../options.js";
import { type Listener, type Reading, Walk } from "./walk.js";

export interface Entry extends Reading {
  readonly id: string;
}

/** Suites that are known to be good, as one. */
export interface Suite {
  readonly name: string;
  readonly files: readonly string[];
  /** What the job files say of the run as a whole. The first to name an option decides it. */
  readonly options: RunOptions;
  readonly caseCount: number;
  /** What is legal in it, but more likely a slip. */
  readonly doubts: readonly Fault[];
  /** Whether some problem runs on more than one engine. */
  readonly comparesEngines: boolean;
  entries(): Iterable<Entry>;
}

export const MAX_FAULTS = 50;

/** A suite with more cases than this is read a second time, instead of being held. */
const MAX_HELD_CASES = 100_000;

/** Reads every suite to its end. Throws `InputError` with all their faults, up to `MAX_FAULTS`. */
export function checkSuite(files: readonly string[], overrides: Partial<CaseOptions>): Suite {
  const faults: Fault[] = [];
  const doubts: Fault[] = [];
  const placesOfIds = new Map<string, string>();
  let name: string | undefined;
  let options: RunOptions = {};
  const listener: Listener = {
    fault(fault) {
      if (faults.length < MAX_FAULTS) faults.push(fault);
      else
        throw new InputError([
          ...faults,
          { file: fault.file, message: `only the first ${MAX_FAULTS} errors are listed` },
        ]);
    },
    doubt(doubt) {
      if (doubts.length < MAX_FAULTS) doubts.push(doubt);
    },
    id(id, entry) {
      const earlier = placesOfIds.get(id);
      if (earlier === undefined) placesOfIds.set(id, placeAsText(entry.placeOf("id")));
      else listener.fault({ ...entry.placeOf("id"), message: `the id "${id}" is already used at ${earlier}` });
    },
    header(ownName, own) {
      name ??= ownName;
      options = overlay(own, options);
    },
  };
  const held: Reading[] = [];
  let caseCount = 0;
  let comparesEngines = false;
  for (const reading of readAll(files, new Walk(overrides, listener))) {
    caseCount += reading.kappas.length * reading.options.engine.length;
    comparesEngines ||= reading.options.engine.length > 1;
    if (caseCount <= MAX_HELD_CASES) held.push(reading);
    else held.length = 0;
  }
  if (faults.length === 0 && caseCount === 0)
    faults.push({ file: files.join(", "), message: "there is no problem in it" });
  if (faults.length > 0) throw new InputError(faults);
  // Only ids that look like default ones can collide with them.
  const taken = new Set([...placesOfIds.keys()].filter((id) => /^p\d+'*$/.test(id)));
  placesOfIds.clear();
  return {
    name: name ?? basename(files[0], extname(files[0])),
    files,
    options,
    caseCount,
    doubts,
    comparesEngines,
    entries: () => withIds(held.length > 0 ? held : readAll(files, new Walk(overrides, SECOND_READING)), taken),
  };
}

const SECOND_READING: Listener = {
  fault(fault) {
    throw new InputError([{ ...fault, message: `the suite changed during the run: ${fault.message}` }]);
  },
  doubt() {},
  id() {},
  header() {},
};

function* readAll(files: readonly string[], walk: Walk): Generator<Reading> {
  for (const file of files) yield* walk.read(file);
}

function* withIds(readings: Iterable<Reading>, taken: ReadonlySet<string>): Generator<Entry> {
  let number = 0;
  for (const reading of readings) {
    let id = `p${++number}`;
    while (taken.has(id)) id += "'";
    yield { ...reading, id: reading.id ?? id };
  }
}
