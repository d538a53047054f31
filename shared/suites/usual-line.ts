/** The short way through the check, for a line as `generate` and most scripts write it. */

import { skimProblem } from "../notation/index.js";
import type { SuiteFormat } from "./formats.js";

/** A good entry, of which there is nothing to remark. Its texts have no character that JSON escapes. */
export interface UsualEntry {
  readonly id: string | undefined;
  readonly problem: string;
  readonly height: number;
  readonly kappa: number | undefined;
  readonly expect: string | undefined;
}

const ID = String.raw`[\w.\[\]=/-]+`;
const NUMBER = String.raw`0|[1-9]\d{0,5}`;

/** Each captures an id, a problem, a κ and an expectation, or some of those. */
const PATTERNS: Partial<Record<SuiteFormat, RegExp>> = {
  plain: /^(?:([\w.-]+): )?([^:]+[^: ])$/,
  jsonl: new RegExp(
    String.raw`^\{(?:"id": ?"(${ID})", ?)?"problem": ?"([^"]+)"(?:, ?"kappa": ?(${NUMBER}))?(?:, ?"expect": ?(${NUMBER}))?\}$`,
  ),
};

/** Null if the line needs the whole check. */
export function usualEntry(line: string, format: SuiteFormat): UsualEntry | null {
  const found = PATTERNS[format]?.exec(line);
  if (!found || found[2].startsWith(" ") || line.startsWith("---")) return null;
  const height = skimProblem(found[2]);
  if (height === null) return null;
  const kappa = found[3] === undefined ? undefined : Number(found[3]);
  return { id: found[1], problem: found[2], height, kappa, expect: found[4] };
}
