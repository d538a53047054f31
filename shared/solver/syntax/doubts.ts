import type { Problem } from "./problem.js";

/** A capital, the Cyrillic letter, or a power that has lost its place. */
const LIKE_H = /^(?:[Hһ]|h[2-9]|hh+)$/;
const LIKE_THEORY = /^(?:_?ACh?|_E)$/;
const LIKE_VARIABLE = /^[s-z]_[a-z]$/;
const LIKE_PRODUCT = /^(?:[s-z]_?\d+){2,}$/;

/**
 * What is legal in a problem, but more likely a slip. `listed` are the variables named for it alone,
 * and `bySpelling` is false if any list decided them.
 */
export function doubtsAbout(
  { signature }: Pick<Problem, "signature">,
  listed: readonly string[] = [],
  bySpelling: boolean = listed.length === 0,
  hom = "h",
): string[] {
  const doubts: string[] = [];
  for (const name of listed) {
    if (!signature.hasVariable(name)) doubts.push(`${name} is listed as a variable, but is none in the problem`);
  }
  for (const name of signature.allNames()) {
    if (signature.hasFunction(name)) {
      const isNumbered = /^h\d/.test(name) && signature.hasFunction("h1");
      if (hom === "h" && LIKE_H.test(name) && !isNumbered)
        doubts.push(`${name} is read as a free symbol: the homomorphism is spelled h, and h^2 applies it twice`);
      if (LIKE_THEORY.test(name)) doubts.push(`${name} is read as a free symbol: the equation sign is a bare =?`);
    } else if (bySpelling && name.length > 1 && !signature.hasVariable(name)) {
      if (LIKE_VARIABLE.test(name))
        doubts.push(`${name} is read as a constant: a variable's index is a number, as in x_1`);
      if (LIKE_PRODUCT.test(name)) doubts.push(`${name} is read as one constant: ACh has no product`);
    }
  }
  return doubts;
}

/** A problem with no variables is rarely meant, unless its constants are spelled as constants mostly are. */
export function doubtAboutGround({ signature }: Pick<Problem, "signature">): string | undefined {
  for (const name of signature.allNames()) if (signature.hasVariable(name)) return undefined;
  const odd = signature.names().constants.filter((name) => !/^[a-e]\d*$/.test(name));
  if (odd.length === 0) return undefined;
  return `it has no variables: ${odd.slice(0, 5).join(", ").slice(0, 200)} and all other names are read as constants, unless vars lists them`;
}
