import type { Problem } from "./problem.js";

/** What is legal in a problem, but more likely a slip. `listed` are the variables named for it alone. */
export function doubtsAbout({ signature }: Pick<Problem, "signature">, listed: readonly string[] = []): string[] {
  const doubts: string[] = [];
  for (const name of listed) {
    if (!signature.hasVariable(name)) doubts.push(`${name} is listed as a variable, but is none in the problem`);
  }
  if (signature.hasFunction("H")) doubts.push("H is read as a free symbol: the homomorphism is spelled h");
  return doubts;
}
