import { join } from "node:path";
import { expect, test } from "vitest";
import { checkSuite } from "../../shared/suites/index.js";
import { achunify } from "../support/cli.js";
import { rowsIn, scratch } from "../support/files.js";

function membersOf(entry) {
  const { runOrder } = checkSuite([join(scratch({ "s.yaml": `- ${entry.join("\n  ")}\n` }), "s.yaml")], {});
  return Array.from({ length: runOrder.size }, (_, index) => runOrder.at(index).entry);
}

test("each combination is a problem", () => {
  const members = membersOf([
    "id: c",
    "params: { n: [1, 2], d: 1..2 }",
    'problem: "all(i = 1..n: x{i} =? h^{d}(x{i+1}))"',
    'kappa: "0,{n * d}"',
  ]);
  expect(members.map(({ id }) => id)).toEqual(["c[n=1,d=1]", "c[n=1,d=2]", "c[n=2,d=1]", "c[n=2,d=2]"]);
  expect(members[3]).toMatchObject({ problem: "x1 =? h^2(x2), x2 =? h^2(x3)", params: { n: 2, d: 2 }, kappas: [0, 4] });
});

test.each([
  ["*", "a1 * a2 * a3, z =? a1"],
  ["_xor_", "a1 xor a2 xor a3, z =? a1"],
  ["j", "j(a1, a2, a3), z =? a1"],
])("sum(…) joins with the AC symbol %s", (sum, text) => {
  const problem = 'problem: "z =? sum(i = 1..n: a{i}), z =? sum(i = 1..1: a{i})"';
  expect(membersOf(["params: { n: 3 }", `sum: "${sum}"`, problem])[0].problem).toBe(`z =? ${text}`);
});

test.each([
  ["sum(i = 1..n: sum(j = i..n: f(x{i}, y{j})))", "f(x1, y1) + f(x1, y2) + f(x2, y2)"],
  ["3*sum(i = 0..{n - 1}: a{i})", "3*(a0 + a1)"],
  ["a{2^n^3 - 10 / 3 * n % 4} + sum(x, y)", "a254 + sum(x, y)"],
  ["a{(n + 1) ^ 40}", "a12157665459056928801"],
])("%s expands", (template, text) => {
  expect(membersOf(["params: { n: 2 }", `problem: "z =? ${template}"`])[0].problem).toBe(`z =? ${text}`);
});

test.each([
  ["x{m}", "2:20: m is not a parameter"],
  ["x{n", '2:21: expected "}"'],
  ["sum(i = 1..n: x{i}", "2:18: this sum( is not closed"],
  ["sum(n = 1..2: x)", "2:18: n is in use already"],
  ["sum(i = 3..n: x)", "2:18: the range 3..2 is empty, and ACh has no empty sum (at [n=2])"],
  ["x{1 / (3 - n)}", "2:22: this divides by 0 (at [n=3])"],
  ["sum(i = 1..n: x{i} - y)", "2:37: ACh has no inverse (at [n=2])"],
  ["sum(i = 1..10^12: x)", "a problem may have at most"],
  ["x{9^9^9}", "a number may be at most"],
])("%s gets one located error", (template, message) => {
  const attempt = () => membersOf(["params: { n: 2..5 }", `problem: "z =? ${template}"`]);
  expect(attempt).toThrow(message);
  expect(attempt).not.toThrow("\n");
});

test.each([
  ["{ n: 1..1000, m: 1..1000 }", "at most 100000 problems"],
  ["{ n: 5..2 }", "a range goes upwards"],
  ["{ 'a b': 1 }", "cannot name a parameter"],
  ["3", "expected a map"],
])("params: %s is refused", (params, message) => {
  expect(() => membersOf([`params: ${params}`, "problem: x =? a"])).toThrow(message);
});

test("the ready families pass, and their parameters reach rows, CSV and plots", async () => {
  const cwd = scratch({ "m.jsonl": [{ problem: "x =? a", meta: { source: "=1+1", deep: { n: 1 } } }] });
  expect(await achunify(["run", "families", "m.jsonl", "--out", "out"], { cwd })).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out")[19]).toMatchObject({
    id: "split[n=40]",
    params: { n: 40 },
    count: `${2 ** 40 - 2}`,
    verdict: "pass",
  });
  const report = async (...args) => (await achunify(["report", "out", ...args], { cwd })).stdout;
  expect(await report("--format", "csv")).toMatch(
    /,params\.n,params\.d,meta\.source,meta\.deep\n.*,40,2,,\n.*,,,'=1\+1,"\{""n"":1\}"\n$/s,
  );
  expect(await report("--plot", "time", "--x", "d", "--format", "latex")).toMatch(/xlabel=\{d\}.*chain, n = 40/s);
});

test("doubly exponential counts get a scale that shows their start", async () => {
  const cwd = scratch({ "s.yaml": '- { id: s, params: { n: 1..9 }, problem: "x + y =? sum(i = 1..2^n: a{i})" }' });
  await achunify(["run", "s.yaml", "--count", "--out", "out"], { cwd });
  expect((await achunify(["report", "out", "--plot", "count"], { cwd })).stdout).toMatch(
    /10³.*10¹⁰⁰.*doubly logarithmic/s,
  );
});

test("a report of two runs says when one id is two problems", async () => {
  const cwd = scratch({ "a.ach": "p: x + y =? a + b", "b.ach": "p: x + y =? a + c" });
  for (const name of "ab") await achunify(["run", `${name}.ach`, "--out", name], { cwd });
  const { stdout, stderr } = await achunify(["report", "a", "b", "--format", "markdown"], { cwd });
  expect(stdout + stderr).toContain("the problem is written differently in 1 case, such as p");
  const csv = await achunify(["report", "a", "b", "--format", "csv"], { cwd });
  expect(csv.stdout).toMatch(/,answersDiffer,problemsDiffer\r?\np,.*,FALSE,TRUE\r?\n$/);
});
