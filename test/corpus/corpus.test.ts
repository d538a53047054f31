/** Runs the suites in the folder that ACHUNIFY_CORPUS names. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, startWorker } from "../support/cli.js";
import { digests } from "../support/faults.js";
import { rowsIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

const corpus = process.env.ACHUNIFY_CORPUS;
const COUNT_ONLY = ["families.jsonl"];
const ON_BOTH_ENGINES = ["paper.jsonl", "traps.jsonl", "mixed.jsonl"];

test.each(readdirSync(corpus).filter((name) => name.endsWith(".jsonl")))(
  "%s, here and through two workers",
  async (name) => {
    const { url } = await startRedis();
    await Promise.all([startWorker(url), startWorker(url)]);
    const [here, there] = [scratch(), scratch()];
    const run = ["run", join(corpus, name), ...(COUNT_ONLY.includes(name) ? ["--count"] : [])];
    expect(await achunify([...run, "--out", here])).toMatchObject({ status: 0 });
    expect(await achunify([...run, "--out", there, "--redis", url, "--split", "4"])).toMatchObject({ status: 0 });
    expect(rowsIn(here).some((row) => row.verdict === "pass")).toBe(true);
    expect(await Promise.all([here, there].map((out) => achunify(["verify", out])))).toMatchObject([
      { status: 0 },
      { status: 0 },
    ]);
    expect(digests(there)).toEqual(digests(here));
  },
);

test.each(readdirSync(corpus).filter((name) => ON_BOTH_ENGINES.includes(name)))("%s on both engines", async (name) => {
  const out = scratch();
  const { stdout } = await achunify([
    "run",
    join(corpus, name),
    "--out",
    out,
    "--engine",
    "algebraic,rules",
    "--timeout",
    "500ms",
  ]);
  expect(stdout).toMatch(/ passed, 0 failed\nthe engines agree/);
  expect(rowsIn(out).some(({ engine, verdict }) => engine === "rules" && verdict === "pass")).toBe(true);
});
