/** The problem of `solve`: from its argument, standard input or a file, and perhaps out of a Maude module. */

import { dirname } from "node:path";
import { printable } from "../../shared/cases/index.js";
import { boundInCommand, withoutComments } from "../../shared/notation/index.js";
import type { GivenOptions } from "../../shared/options/index.js";
import { MAX_PROBLEM_LENGTH, type Problem } from "../../shared/solver/index.js";
import { CommandError, EXIT } from "../exit.js";
import { readProblem } from "./input.js";
import { warn } from "./streams.js";

/** With the options that its text implies. */
export interface GivenProblem extends Pick<GivenOptions, "vars" | "sum" | "hom" | "limit" | "kappa"> {
  readonly text: string;
  readonly parsed?: Problem;
}

export async function givenProblem(
  argument: string | undefined,
  file: string | undefined,
  given: GivenOptions,
): Promise<GivenProblem> {
  if ((argument === undefined) === (file === undefined))
    throw new CommandError(EXIT.badInput, "give a problem in quotes, or else --file");
  const isPiped = (file ?? argument) === "-";
  const text = isPiped
    ? await readProblem()
    : (argument ??
      (await import("../../shared/files/index.js")).readText(file as string, MAX_PROBLEM_LENGTH).trimEnd());
  // Most problems have no word of a module, and need not wait for its reader.
  if (/\b(?:is|s?load)\s/.test(text)) {
    const fromModule = await problemInModule(
      text,
      isPiped ? "stdin" : (file ?? "argument"),
      isPiped || file === undefined ? "." : dirname(file),
      given,
    );
    if (fromModule !== null) return fromModule;
  }
  const bound = boundInCommand(text);
  return { text: file === undefined ? text : withoutComments(text), kappa: bound === undefined ? undefined : [bound] };
}

async function problemInModule(
  text: string,
  name: string,
  folder: string,
  given: GivenOptions,
): Promise<GivenProblem | null> {
  const [{ hasModule, readMaude, SYMBOLS_ARE_DECLARED }, { InputError }] = await Promise.all([
    import("../../shared/notation/index.js"),
    import("../../shared/files/index.js"),
  ]);
  if (!hasModule(text)) return null;
  const { commands } = readMaude(name, text, folder);
  if (commands.length !== 1) {
    const message = `solve takes a module with one command that unifies, but this has ${commands.length}`;
    throw new InputError([
      { file: name, message, hint: commands.length > 1 ? "achunify run takes a file with any number" : undefined },
    ]);
  }
  const result = commands[0].read();
  if (!("problem" in result)) throw new InputError([result]);
  const { problem, vars, sum = "+", hom = "h", limit, kappa, note } = result;
  if ((given.sum ?? given.hom ?? given.vars) !== undefined) warn(`note: ${SYMBOLS_ARE_DECLARED}`);
  if (note !== undefined) warn(printable(`note: ${note}`));
  return { text: problem, vars, sum, hom, limit, kappa: kappa === undefined ? undefined : [kappa] };
}
