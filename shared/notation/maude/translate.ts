/** Writes the equations of a command in the syntax of problems, under the names of its module. */

import { sumPrinterFor } from "../../solver/index.js";
import { isPlainName, isSign, NO_HOM, type Symbols, theoryOf } from "../symbols.js";
import { quote, type Sides } from "./equations.js";
import { flatArguments, type Term } from "./terms.js";
import type { Operator } from "./theory.js";
import type { Roles } from "./within-ach.js";

export interface Translation extends Symbols {
  readonly problem: string;
  readonly vars: readonly string[];
  /** Says which operator is the homomorphism, and why. */
  readonly note: string | undefined;
}

export function translate(system: readonly Sides[], { sum, law }: Roles): Translation {
  const names = new Names();
  const hom = law?.homomorphism?.hom;
  const symbols = {
    sum: sum === undefined ? "+" : names.ofSum(sum),
    hom: hom === undefined ? "h" : names.of(hom, hom.name),
  };
  const sums = sumPrinterFor(theoryOf(symbols));
  const vars = new Set<string>();
  const write = (term: Term): string => {
    if ("sort" in term) {
      const name = names.of(`${term.name}:${term.sort}`, term.name.replaceAll(",", ";"));
      vars.add(name);
      return name;
    }
    const args = flatArguments(term).map(write);
    if (term.operator === sum) return sums.sum(args);
    return names.of(term.operator, term.operator.name) + (args.length === 0 ? "" : `(${args.join(", ")})`);
  };
  const problem = system.map((sides) => sides.map(write).join(" =? ")).join(", ");
  return {
    problem,
    vars: [...vars],
    sum: symbols.sum === "+" ? undefined : symbols.sum,
    hom: hom === undefined ? (names.has("h") ? NO_HOM : undefined) : symbols.hom === "h" ? undefined : symbols.hom,
    note: law && `${symbols.hom} is the homomorphism, by ${quote(law.statement)}`,
  };
}

/** Overloaded operators, and variables of one name and different sorts, are told apart by primes. */
class Names {
  private readonly given = new Map<Operator | string, string>();
  private readonly taken = new Set<string>();

  has(name: string): boolean {
    return this.taken.has(name);
  }

  of(owner: Operator | string, wanted: string): string {
    let name = this.given.get(owner);
    for (let stem = cleaned(wanted); name === undefined; stem += "'") {
      const spelling = isPlainName(stem) ? stem : `\`${stem}\``;
      if (!this.taken.has(spelling)) name = spelling;
    }
    this.given.set(owner, name);
    this.taken.add(name);
    return name;
  }

  ofSum(operator: Operator): string {
    const { pattern, name } = operator;
    const word = pattern.length === 3 && pattern[0] === "_" && pattern[2] === "_" ? cleaned(pattern[1]) : "";
    if (isSign(word)) return word;
    // As a name, `_xor_` stands for the infix word.
    this.taken.add(word);
    return this.of(operator, name);
  }
}

function cleaned(name: string): string {
  return name
    .slice(0, 900)
    .replaceAll("\\", "∖")
    .replaceAll('"', "″")
    .replace(/[`\s\p{C}]/gu, "");
}
