import { lstatSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openPage } from "../support/browser.js";
import { achunify } from "../support/cli.js";
import { manifestIn, rowsIn, scratch } from "../support/files.js";

const HOSTILE = '=1+1 </script><img src=x onerror=alert(1)> \\input{/etc} | "q" \u001b[2J';

async function succeeded(command) {
  expect(await command).toMatchObject({ status: 0, stderr: "" });
  return command;
}

async function runOf() {
  const cwd = scratch({
    "s.jsonl": [
      { id: HOSTILE, problem: "h(x) + y =? x + z", kappa: "0..3", meta: { note: HOSTILE } },
      { id: "wrong", problem: "x + y_1 =? a + b", expect: 3 },
      { id: "large", problem: "x + y + z =? u + v + w" },
    ],
  });
  await achunify(["run", "s.jsonl", "--out", "out", "--limit", "100"], { cwd });
  return { cwd, report: async (...args) => (await succeeded(achunify(["report", "out", ...args], { cwd }))).stdout };
}

async function open(cwd) {
  const { page, errors } = await openPage({ offline: true });
  await page.goto(pathToFileURL(join(cwd, "report.html")).href);
  return { page, errors, column: (n) => page.locator(`#cases td:nth-child(${n})`).allInnerTexts() };
}

test("the HTML report plots, sorts, filters and shows unifiers, and a hostile id stays text", async () => {
  const { cwd, report } = await runOf();
  await report("--out", "report.html", "--baseline", "out");
  const { page, errors, column } = await open(cwd);
  expect(await page.locator("section:has(svg) > h2").allInnerTexts()).toEqual([
    "Answers along κ",
    "Count against κ",
    "Cactus plot",
    "Against the baseline",
  ]);
  expect((await column(1))[0]).toBe(HOSTILE.replace("\u001b", "\\u001b"));
  await page.getByRole("button", { name: "count" }).click();
  expect(await column(6)).toEqual(["0", "2", "2", "6", "14", "265"]);
  await page.getByRole("searchbox").fill("FAIL");
  expect(await column(1)).toEqual(["wrong"]);
  await page.getByRole("cell", { name: "wrong" }).click();
  expect(await page.locator("td[colspan]").innerText()).toMatch(/2 of 2 unifiers at κ = 10\nx = [ab], y_1 = [ab]\n/);
  expect([await page.locator("img").count(), errors]).toEqual([0, []]);
});

test("the HTML report of 100,000 cases draws one page of them, and finds any", async () => {
  const { cwd, report } = await runOf();
  const row = rowsIn(cwd, "out")[4];
  const lines = Array.from(
    { length: 100_000 },
    (_, i) => `${JSON.stringify({ ...row, id: `case-${i}`, cpuMs: 1 + (i % 977) })}\n`,
  );
  writeFileSync(join(cwd, "out/results.jsonl"), lines.join(""));
  writeFileSync(join(cwd, "out/run.json"), JSON.stringify({ ...manifestIn(cwd, "out"), caseCount: lines.length }));
  await report("--out", "report.html");
  const { page, column } = await open(cwd);
  expect(await column(1)).toHaveLength(100);
  expect(await page.locator("*").count()).toBeLessThan(3000);
  await page.getByRole("searchbox").fill("case-98765");
  expect(await column(1)).toEqual(["case-98765"]);
});

test("JUnit XML is well formed, with a failure and an error", async () => {
  const xml = await (await runOf()).report("--format", "junit");
  const { page } = await openPage();
  const found = await page.evaluate((text) => {
    const tree = new DOMParser().parseFromString(text, "text/xml");
    return ["parsererror", "testcase", "failure", "error", "img"].map((tag) => tree.querySelectorAll(tag).length);
  }, xml);
  expect(found).toEqual([0, 6, 1, 1, 0]);
});

test("no formula, markup, command or escape gets into CSV, Markdown or LaTeX", async () => {
  const { report } = await runOf();
  const [csv, markdown, latex] = await Promise.all(
    ["csv", "markdown", "latex"].map((format) => report("--format", format)),
  );
  expect(csv.split("\n")[1]).toMatch(
    /^"'=1\+1 <\/script>.*""q"" \\u001b\[2J",h\(x\) \+ y =\? x \+ z,0,algebraic,not-unifiable,0,FALSE,/,
  );
  expect(markdown).toContain(
    String.raw`| =1+1 &lt;/script&gt;&lt;img src=x onerror=alert(1)&gt; \\input\{/etc\} \| "q"`,
  );
  expect(latex).toContain(String.raw`\texttt{\char92}input\texttt{\char123}/etc`);
  expect(csv + markdown + latex).not.toContain("\u001b");
});

test("reports flag times from different machines, and never overwrite a run's own file", async () => {
  const { cwd, report } = await runOf();
  expect(await report()).not.toContain("different kinds of machine");
  const manifest = manifestIn(cwd, "out");
  manifest.workers.other = { ...Object.values(manifest.workers)[0], cpu: "Abacus" };
  writeFileSync(join(cwd, "out/run.json"), JSON.stringify(manifest));
  for (const format of ["markdown", "latex", "html"])
    expect(await report("--format", format)).toMatch(/different kinds of machine.*Abacus/);
  expect(await achunify(["report", "out", "--out", "out/results.jsonl"], { cwd })).toMatchObject({ status: 2 });
  expect(readFileSync(join(cwd, "out/results.jsonl"), "utf8")).toMatch(/^\{"id"/);
});

test("a report is written through a link, and not over a folder or under an unknown name", async () => {
  const { cwd, report } = await runOf();
  symlinkSync("real.md", join(cwd, "link.md"));
  await report("--out", "link.md");
  expect(lstatSync(join(cwd, "link.md")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(cwd, "real.md"), "utf8")).toBe(await report());
  for (const args of [
    ["--out", "out", "--format", "csv"],
    ["--out", "r.pdf"],
  ]) {
    expect(await achunify(["report", "out", ...args], { cwd })).toMatchObject({ status: 2 });
  }
});

test("the page filters by status, sums up its sweeps, and saves each figure in three formats", async () => {
  const { cwd, report } = await runOf();
  await report("--out", "report.html");
  const { page, column } = await open(cwd);
  await page.getByRole("searchbox").fill("unifiable");
  expect(await column(3)).toEqual(["1", "2", "3", "10", "10"]);
  await page.getByRole("searchbox").fill("");
  await page.getByLabel("Status").selectOption("not-unifiable");
  expect(await column(3)).toEqual(["0"]);
  expect(await page.locator(".summary td").allInnerTexts()).toEqual([expect.any(String), "1", "not proved"]);
  expect(await page.locator("section", { hasText: "Cactus" }).innerText()).toContain("algebraic (5 of 6)");
  const saved = {};
  for (const name of ["SVG", "PDF", "pgfplots"]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name }).nth(1).click(),
    ]);
    saved[download.suggestedFilename()] = readFileSync(await download.path(), "utf8");
  }
  expect(saved).toEqual({
    "count.svg": (await report("--plot", "count")).trimEnd(),
    "count.pdf": expect.stringMatching(/^%PDF.*DejaVuSans/s),
    "count.tex": await report("--plot", "count", "--format", "latex"),
  });
  expect(saved["count.tex"]).not.toContain("\\input{");
  const found = await page.evaluate((text) => {
    const tree = new DOMParser().parseFromString(text, "image/svg+xml");
    return [tree.querySelectorAll("parsererror, img, script").length, tree.documentElement.textContent];
  }, saved["count.svg"]);
  expect(found).toEqual([0, expect.stringContaining("=1+1 </script><img")]);
});
