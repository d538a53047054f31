import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { achunify, startListening, startWorker } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { startRedis } from "../support/redis.js";

test("the page follows a run and its workers, keeps names as text, and leads to the queue", async () => {
  const { url: redis, crash } = await startRedis();
  const name = "<img src=x onerror=alert(1)>";
  const cwd = scratch({ "job.json": JSON.stringify({ name, problems: ["x =? a", "x + y =? u + v"] }) });
  await achunify(["run", "job.json", "--redis", redis, "--detach"], { cwd });
  const { url } = await startListening(["serve", "--redis", redis, "--token", "sesame"]);
  const { page, errors } = await openPage({ httpCredentials: { username: "anyone", password: "sesame" } });

  await page.goto(`${url}queues/queue/jobs?status=waiting`);
  await page.getByText("solve", { exact: true }).first().waitFor();

  await page.goto(url);
  expect(await page.getByRole("row").nth(1).innerText()).toMatch(
    /<img src=x onerror=alert\(1\)>\s+running\s+no worker is running.*\s+0 of 2/,
  );
  const worker = await startWorker(redis);
  await page.getByText("2 of 2").waitFor();
  await page.getByText(`:${worker.child.pid}`).waitFor();
  expect(await page.locator("img").count()).toBe(0);

  await crash();
  await page.getByText("Redis cannot be reached").waitFor();
  expect(errors).toEqual([]);
});
