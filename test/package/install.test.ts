import { execFile, spawn } from "node:child_process";
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, rowsIn, scratch } from "../support/files.js";
import { blocksOf } from "../support/manual.js";
import { startRedis } from "../support/redis.js";

const env = { ...process.env, ACHUNIFY_REDIS_URL: undefined, npm_config_audit: "false", npm_config_fund: "false" };

async function run(cwd, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
}

/** The working tree as a fresh clone would have it: nothing built, and nothing installed. */
async function freshClone() {
  const folder = scratch();
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file !== "" && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  await run(folder, "git", "init");
  await run(folder, "git", "add", "--all");
  await run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--message", "test");
  return folder;
}

const SOURCES = {
  async "a tarball"() {
    const clone = await freshClone();
    return join(clone, (await run(clone, "npm", "pack", "--silent")).trim());
  },
  git: async () => `git+${pathToFileURL(await freshClone())}`,
};

const PROGRAM = `
  import { countUnifiers, readRun, runSuite, type Unifier, unify } from "achunify";
  const unifiers: Unifier[] = [...unify("h(x) + y =? x + z", { kappa: 2 })];
  const count: bigint = countUnifiers("x + y =? z + w");
  // @ts-expect-error: κ is a number
  const mistyped = () => unify("x =? y", { kappa: "2" });
  const { path } = await runSuite("paper", { out: "by library" });
  console.log(unifiers.length, count, [...readRun(path).rows()].length);`;

test.each(Object.keys(SOURCES))("installed from %s, the command, a worker and the library run", async (source) => {
  const cwd = join(scratch({ "my project/package.json": '{"type": "module"}' }), "my project");
  await run(cwd, "npm", "install", await SOURCES[source](), "@types/node@20");
  const bin = join(cwd, "node_modules/.bin/achunify");
  expect(await run(cwd, bin, "solve", "x + y =? z + w", "--count")).toContain("# 7 unifiers");
  expect(await run(cwd, bin, "run", "jobs/sweep.yaml", "--out", "here")).toContain(" 0 failed");
  await run(cwd, bin, "report", "here", "--out", "report.html");
  expect(existsSync(join(cwd, "node_modules/achunify/schemas/row.json"))).toBe(true);

  const { url } = await startRedis();
  const worker = spawn(bin, ["worker", "--redis", url], { cwd, stdio: "ignore" });
  onTestFinished(() => worker.kill("SIGKILL"));
  expect(await run(cwd, bin, "run", "paper", "--out", "there", "--redis", url)).toContain("14 passed, 0 failed");
  expect(rowsIn(cwd, "there")[0].workers).toEqual([expect.stringMatching(`:${worker.pid}$`)]);

  writeFileSync(join(cwd, "main.ts"), PROGRAM);
  await run(cwd, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--types", "node", "main.ts");
  expect(await run(cwd, process.execPath, "main.js")).toBe("6 7n 14\n");
});

test.each(["npm start", /^\$ (npx .*)/.exec(blocksOf("README.md", "console")[0])[1]])(
  "`%s` works as the first command in a fresh clone",
  async (command) => {
    expect(await run(await freshClone(), "sh", "-c", command)).toMatch(/14 passed, 0 failed|# 2 unifiers at κ = 1/);
  },
);
