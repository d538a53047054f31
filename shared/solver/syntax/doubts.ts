import type { Problem } from "./problem.js";

/** What is legal in a problem, but more likely a slip. `listed` are the variables named for it alone. */
export function doubtsAbout({ signature }: Problem, listed: readonly string[] = []): string[] {
  const { variables, functions } = signature.names();
  const present = new Set(variables);
  const doubts = listed
    .filter((name) => !present.has(name))
    .map((name) => `${name} is listed as a variable, but is none in the problem`);
  if (functions.includes("H")) doubts.push("H is read as a free symbol: the homomorphism is spelled h");
  return doubts;
}
