import { encodingOf } from "../../shared/files/index.js";
import { MAX_PROBLEM_LENGTH } from "../../shared/solver/index.js";
import { CommandError, EXIT } from "../exit.js";

/** No encoding takes more for a character. */
const MAX_BYTES = 4 * MAX_PROBLEM_LENGTH;

/** Standard input, in UTF-8 or UTF-16. It stops reading once no problem could be so long. */
export async function readProblem(): Promise<string> {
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
