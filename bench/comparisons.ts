import { fileURLToPath } from "node:url";
import type { Contender } from "./measure.js";

export interface Comparison {
  readonly name: string;
  readonly work: string;
  readonly ours: Contender;
  readonly peer: Contender;
}

const ACHUNIFY = [process.execPath, fileURLToPath(new URL("../cli/main.js", import.meta.url))];

const AC_MODULE = "fmod AC is sort E . op _+_ : E E -> E [assoc comm] . vars x u v w y : E . endfm";

export const COMPARISONS: readonly Comparison[] = [
  {
    name: "million",
    work: "list the unifiers of x + x + x =? u + v + w + y, against Maude's unify",
    ours: { command: [...ACHUNIFY, "solve", "x + x + x =? u + v + w + y"], reader: "grep -c '^x = '" },
    peer: {
      command: ["maude", "-no-banner", "-no-wrap"],
      input: `${AC_MODULE}\nunify x + x + x =? u + v + w + y .\nquit\n`,
      reader: "grep -c '^Unifier '",
    },
  },
];
