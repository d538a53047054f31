import { overlay } from "../../shared/options/index.js";
import { DEFAULT_MIX, generate, type Mix } from "../../shared/suites/index.js";
import { badInput, EXIT, type ExitStatus } from "../exit.js";
import { writeAll } from "../terminal/streams.js";

export function generateSuite({ seed, size, ...given }: Partial<Mix> & { seed: number; size: number }): ExitStatus {
  const mix = overlay(DEFAULT_MIX, given);
  const { h, free, constants } = mix;
  if (h + free + constants > 100) {
    throw badInput(`--h ${h}, --free ${free} and --constants ${constants} add up to more than 100`);
  }
  function* lines(): Generator<string> {
    for (const entry of generate(seed, size, mix)) yield `${JSON.stringify(entry)}\n`;
  }
  writeAll(lines());
  return EXIT.ok;
}
