/** The problem of `solve`, from its argument, standard input or a file. */

import { encodingOf, readText } from "../../shared/files/index.js";
import { readOneProblem } from "../../shared/notation/index.js";
import type { GivenOptions } from "../../shared/options/index.js";
import { MAX_PROBLEM_LENGTH, type Problem } from "../../shared/solver/index.js";
import { CommandError, EXIT } from "../exit.js";
import { warn } from "./streams.js";

/** A problem, with the options that its text implies. */
export interface GivenProblem extends Pick<GivenOptions, "vars" | "sum" | "hom" | "limit" | "kappa"> {
  readonly text: string;
  readonly parsed?: Problem;
}

/** No encoding takes more than four bytes for a character. */
const MAX_BYTES = 4 * MAX_PROBLEM_LENGTH;

export async function givenProblem(
  argument: string | undefined,
  file: string | undefined,
  given: GivenOptions,
): Promise<GivenProblem> {
  const source = file ?? argument;
  if (source === undefined || (file !== undefined && argument !== undefined))
    throw new CommandError(EXIT.badInput, "give a problem in quotes, or else --file");
  const isFile = file !== undefined;
  const [name, text] =
    source === "-"
      ? ["stdin", await readStandardInput()]
      : isFile
        ? [file, readText(file, MAX_PROBLEM_LENGTH).trimEnd()]
        : ["argument", source];
  const { problem, kappa, notes, ...declared } = readOneProblem({ text, name, isFile }, given);
  for (const note of notes) warn(`note: ${note}`);
  return { ...declared, text: problem, kappa: kappa === undefined ? undefined : [kappa] };
}

/** Takes UTF-8 or UTF-16. It stops reading once the input is longer than any problem may be. */
async function readStandardInput(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_BYTES)
      throw new CommandError(EXIT.badInput, `a problem may have at most ${MAX_PROBLEM_LENGTH} characters`);
  }
  const bytes = Buffer.concat(chunks);
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).trimEnd();
  } catch {
    throw new CommandError(EXIT.badInput, "standard input is not UTF-8 or UTF-16 text");
  }
}
