/** The fixture is what the first release left in a Redis: a detached run and two schedules. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify, startListening, startWorker, until } from "../support/cli.js";
import { healthOf, statusText } from "../support/faults.js";
import { jsonLines, ROOT, rowsIn, scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

test("a run and schedules of protocol 4 block nothing, say what they need, and are finished", async () => {
  const { url, client } = await startRedis();
  const cwd = scratch();
  cpSync(join(ROOT, "test/fixtures/protocol-4-detached"), cwd, { recursive: true });
  const commands = jsonLines(readFileSync(join(cwd, "redis.jsonl"), "utf8").replaceAll("FOLDER", cwd));
  for (const command of commands) await client.call(...command);
  // Whatever the date is, this tick is due.
  await client.zadd("{achunify}:schedules:delayed", "XX", 0, "repeat:often:1798049282000");
  const [serve] = await Promise.all([startListening(["serve", "--redis", url]), startWorker(url)]);
  expect(await achunify(["run", "s.ach", "--out", "new", "--redis", url], { cwd })).toMatchObject({ status: 0 });
  expect(await statusText(url)).toMatch(/stalled: its jobs are of protocol 4.*resume it/);
  expect(await healthOf(serve)).toMatch(/^503 .*protocol 4/);
  expect(await achunify(["resume", "out", "--redis", url], { cwd })).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out").map(({ count }) => count)).toEqual(["2", "7", "0", "1"]);
  expect(await client.keys("{achunify}:jobs:job-*")).toEqual([]);
  await until(() => /"schedule":"often".*"verdict":"good"/.test(serve.output.stderr));
  const schedules = JSON.parse((await achunify(["schedule", "list", "--json", "--redis", url])).stdout);
  expect(schedules.find(({ name }) => name === "nightly").cron).toMatch(/^\d+ 2 \* \* \*$/);
  serve.child.kill("SIGTERM");
  await serve.done;
});
