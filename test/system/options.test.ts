import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OPTION_ROWS } from "../../shared/options/index.js";
import { achunify } from "../support/cli.js";
import { manifestIn, ROOT, rowsIn, scratch } from "../support/files.js";

test("each option of the table is a flag of run, a key of a job file, and in the manual", async () => {
  const { stdout: help } = await achunify(["run", "--help"]);
  const { properties } = JSON.parse(readFileSync(join(ROOT, "schemas/job-file.json"), "utf8")).anyOf[0];
  const manual = readFileSync(join(ROOT, "docs/commands.md"), "utf8");
  const flagOf = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const lacking = OPTION_ROWS.map(([name]) => name).filter(
    (name) => !(help.includes(`${flagOf(name)} `) && name in properties && manual.includes(`\`${flagOf(name)}`)),
  );
  expect([OPTION_ROWS.length > 0, lacking]).toEqual([true, []]);
});

test("resume restores what the command line said of the cases", async () => {
  const cwd = scratch({ "s.ach": "k + m =? p + q" });
  const flags = ["-k", "1,2", "--vars", "k,m,p,q", "--engine", "rules", "--limit", "2", "--force"];
  await achunify(["run", "s.ach", "--out", "out", ...flags], { cwd });
  expect(await achunify(["resume", "out", "--limit", "7"], { cwd })).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out")).toMatchObject([1, 2].map((kappa) => ({ kappa, engine: "rules", count: "7" })));
  expect(manifestIn(cwd, "out").options).toEqual({
    kappa: [1, 2],
    vars: ["k", "m", "p", "q"],
    engine: ["rules"],
    limit: 7,
  });
});
