import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify } from "../support/cli.js";
import { rowsIn, scratch } from "../support/files.js";

async function run(files, ...args) {
  const cwd = scratch(files);
  const result = await achunify(["run", Object.keys(files)[0], "--out", "out", ...args], { cwd });
  return { ...result, rows: existsSync(join(cwd, "out")) ? rowsIn(cwd, "out") : null };
}

const PLAIN = "# sums\nfirst: x + y =? a + b # two ways\n\nh(x) =? y\n";

test.each([
  ["s.ach", PLAIN],
  ["s.txt", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
  ["s.ACH", Buffer.from(`\ufeff${PLAIN.replaceAll("\n", "\r")}`, "utf16le")],
  ["s.jsonl", [{ id: "first", problem: "x + y =? a + b" }, { Problem: "h(x) =? y" }]],
  ["s.yaml", "problems:\n  - id: first\n    problem: x + y =? a + b\n  - h(x) =? y\n"],
  [
    "s.json",
    JSON.stringify({ problems: [{ id: "first", problem: "x + y =? a + b" }, { problem: "h(x) =? y" }] }, null, "\t"),
  ],
])("%s is read", async (name, content) => {
  expect((await run({ [name]: content })).rows).toMatchObject([
    { id: "first", problem: "x + y =? a + b", kappa: 10, count: "2" },
    { id: "p2", problem: "h(x) =? y", kappa: 10, count: "1" },
  ]);
});

const NESTED = {
  "job.yaml":
    "kappa: 3\nproblems:\n  - {id: own, problem: x =? y, kappa: [2, 1]}\ninclude: [sub/inner.yml, sub/list.ach]\n",
  "sub/inner.yml": "kappa: 4\ncount: true\ninclude: more.ach\n",
  "sub/more.ach": "inner: x =? y",
  "sub/list.ach": "outer: x =? y",
};

test("an entry overrides its nearest job file, and includes are relative", async () => {
  const { rows } = await run(NESTED);
  expect(rows.map(({ id, kappa, stored }) => [id, kappa, stored === undefined])).toEqual([
    ["own", 1, false],
    ["own", 2, false],
    ["inner", 4, true],
    ["outer", 3, false],
  ]);
});

test("--kappa overrides everything", async () => {
  expect((await run(NESTED, "-k", "7")).rows.map((row) => row.kappa)).toEqual([7, 7, 7]);
});

test("every kind of expectation passes and fails", async () => {
  const entry = (expected) => ({ problem: "h(x) + y =? u + v", kappa: "0..1", expect: expected });
  const expectations = [7, "0", "unifiable", "not-unifiable", { 1: "7" }, { 0: "unifiable", 1: 8 }];
  const { rows, status, stdout } = await run({ "s.jsonl": expectations.map(entry) });
  expect(rows.map((row) => row.verdict ?? "none").join(" ")).toBe(
    "fail pass pass fail fail pass pass fail none pass fail fail",
  );
  expect(stdout).toContain("FAIL: 8");
  expect(status).toBe(1);
});

test("ids, large counts and meta arrive as they were written", async () => {
  const entry = `{id: 007, problem: "h(x) + y =? x + z", expect: ${2n ** 71n - 2n}, meta: {id: 5, tags: [a]}}`;
  const { rows } = await run({ "s.yaml": `defaults: {count: true, kappa: 70}\nproblems: [${entry}]` });
  expect(rows).toMatchObject([{ id: "007", verdict: "pass", meta: { id: 5, tags: ["a"] } }]);
});

test("a default id keeps clear of given ones", async () => {
  expect((await run({ "s.ach": "x =? a\np1: x =? b" })).rows.map((row) => row.id)).toEqual(["p1'", "p1"]);
});

test("all faults are listed with their places, and nothing runs", async () => {
  const { status, stderr, rows } = await run({
    "job.yaml":
      "problems:\n  - problem: x =? y\n    kapa: 3\ninclude:\n  - a.ach\n  - b.jsonl\n  - job.yaml\n  - gone.ach\n",
    "a.ach": "one: x =? y\ntwo: x + =? y\none: x =? z",
    "b.jsonl": '{"problem": "x =? y", "kappa": -1}\n{"problem"\n{"problem": "x =? y", "expect": 1.2345678e19}',
  });
  expect(stderr.match(/^error: .*/gm)).toEqual(
    [
      /job.yaml:3:5: unknown key "kapa"; the nearest is "kappa"/,
      /a.ach:2:10: expected a term/,
      /a.ach:3:1: the id "one" is already used at a.ach:1:1/,
      /b.jsonl:1:32: kappa: "-1" is not a bound/,
      /b.jsonl:2:\d+: this line is not JSON/,
      /b.jsonl:3:33: expect: .* put it in quotes/,
      /job.yaml:7:5: including job.yaml makes a cycle/,
      /job.yaml:8:5: there is no file gone.ach/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect({ status, rows }).toEqual({ status: 2, rows: null });
});

test.each([
  ["s.doc", "x =? y", /name ends in one of/],
  ["s.csv", "x =? y", /header with a column "problem"/],
  ["s.ach", "# nothing\n", /no problem in it/],
  ["s.ach", Buffer.from("x =? é", "latin1"), /s.ach:1:6: .* save it as UTF-8/],
  ["s.yaml", "kappa:\u00a03\nproblems:\n  - x =? y", /s.yaml:1:7: this is a no-break space/],
  ["s.yaml", "problems:\n\t- x =? y", /s.yaml:2:1: .*hint: indent with spaces/s],
  ["s.yaml", "- x =? y\n---\n- x =? a", /s.yaml:2:1: .*multiple documents/],
  ["s.yaml", "- unify in M : x =? y .", /put it in quotes/],
  ["s.json", '// sums\n{"problems": ["x =? y"]}', /s.json:1:1: .* this kind of comment/],
  ["s.json", '{"kappa": 1, "problems": ["x =? y"], "kappa": 2}', /s.json:1:38: .*unique/],
  ["s.jsonl", '{"kappa": 1, "problem": "x =? y", "kappa": 2}', /s.jsonl:1:35: .*unique/],
  ["s.jsonl", '{"kappa": 1, "problem": "x =? y", "Bound": 2}', /"kappa" and "Bound" are the same key/],
  ["s.jsonl", '[\n{"problem": "x =? y"}\n]', /one entry on each line/],
  ["s.yaml", "problems: [", /s.yaml:\d+:\d+/],
])("%s holding %j is refused", async (name, content, message) => {
  expect(await run({ [name]: content })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
    rows: null,
  });
});

test("no escape in an id reaches the terminal", async () => {
  const { stdout, rows } = await run({ "s.jsonl": [{ id: "\u001b[2Jid", problem: "x =? y" }] });
  expect(stdout).toContain("\\u001b[2Jid");
  expect(stdout).not.toContain("\u001b");
  expect(rows[0].id).toBe("\u001b[2Jid");
});

test.each([
  ["expected", "expect"],
  ["Kapa", "kappa"],
  ["k", "kappa"],
])("a column called %s is pointed out once", async (title, key) => {
  const { stderr } = await run({ "s.csv": `problem,year,${title}\nx =? y,1999,1\nx =? a,1999,1` });
  expect(stderr).toMatch(new RegExp(`^warning: s.csv:2.*"${title}" goes to meta.*"${key}"\\n$`));
});

test("an expectation that no case meets is pointed out", async () => {
  const { stderr } = await run({ "s.jsonl": [{ problem: "x =? y", kappa: "1,2", expect: { 3: 5 } }] });
  expect(stderr).toMatch(/^warning: s.jsonl:1:1: there is an expectation for κ = 3/);
});

test.each([
  ["s.ach", "one:  𝑥₁ + * ≟ y", "1:12"],
  ["s.jsonl", String.raw`{"id": "é", "PROBLEM": "\\{x \u002b\n * =? y\\}"}`, "1:39"],
  ["s.json", '{"problems": [\n  {"problem": "x + * =? y"}]}', "2:20"],
  ["s.yaml", "- problem: 'x'' + * =? y'", "1:19"],
  ["s.yaml", "problems:\n  - problem: |\n      x =? y\n      x + * =? y\n", "4:11"],
  ["s.yaml", "- x =? y,\n  x + * =? y\n", "2:7"],
])("in %s holding %j, the caret is under the fault, at %s", async (name, content, place) => {
  const [message, source, caret, hint, rest] = (await run({ [name]: content })).stderr.split("\n");
  expect(message).toBe(`error: ${name}:${place}: expected a term, found "*"`);
  expect([[...source][caret.indexOf("^")], hint.trim().slice(0, 5), rest]).toEqual(["*", "hint:", ""]);
});

test("the colon of a sort does not end an id", async () => {
  const lines = [
    "X:Nat + Y:Nat =? a + b",
    "unify in M : X:Elt + Y:Elt =? a + b .",
    "unify X:Elt + Y =? a + b .",
    "'_+_['k:Nat, 'm:Nat] =? '_+_['x.Nat, 'y.Nat]",
    "x + Y:Nat =? a + b",
    "tight:X + Y =? a + b",
    "sorted:X:Nat + Y:Nat =? a + b",
    "unify two sums: X:Nat + Y =? a + b",
    "sum (easy):X + Y =? a + b",
  ];
  const { rows, stderr } = await run({ "s.ach": [...lines, "X:Nat + y =? a + b"].join("\n") });
  expect(rows.map(({ id }) => id)).toEqual("p1,p2,p3,p4,p5,tight,sorted,unify two sums,sum (easy),X".split(","));
  expect(new Set(rows.map(({ count }) => count))).toEqual(new Set(["2"]));
  expect(stderr).toMatch(/^warning: s.ach:2:1: .* has no module here.*\nwarning: s.ach:10:1: X is read as an id.*\n$/);
});

test("a first name that cannot be an id is a variable with a sort, and Maude's comments are skipped", async () => {
  const { rows, stderr } = await run({ "s.ach": "*** sums\n2*X:Elt =? Y + Z\nU:Elt =? h(U)\n{V:Elt =? a}\n--- end" });
  expect([rows.map(({ id, count }) => `${id} ${count}`), stderr]).toEqual([["p1 5", "p2 0", "p3 1"], ""]);
});

test.each([
  ["s.ach", "x + y =? z + w,\n  x =? a", /^warning: s.ach:1:1: this line ends in a separator/],
  ["s.jsonl", String.raw`{"problem": "x + \nu =? y + z"}`, /^warning: .* for LaTeX's \\nu, double the backslash/],
  ["s.yaml", String.raw`- "x + \beta =? y"`, /^error: .*hint: \\b is an escape/s],
])("in %s, %j is not taken silently", async (name, content, message) => {
  expect((await run({ [name]: content })).stderr).toMatch(message);
});

test("numbers may be strings, paths may have spaces or backslashes, and long integers keep their digits", async () => {
  const { rows } = await run({
    "my job.yaml": 'Κ: "2"\nLimit: "9"\nEngine: Rules\ninclude: sub dir\\my list.jsonl',
    "sub dir/my list.jsonl":
      '{"id": 1.10, "problem": "x + y =? a + b", "expect": "2"}\n{"problem": "a =? b", "expect": "not unifiable", "meta": [12345678901234567891]}',
  });
  expect(rows).toMatchObject([
    { id: "1.10", kappa: 2, engine: "rules", verdict: "pass" },
    { verdict: "pass", meta: ["12345678901234567891"] },
  ]);
});

test("names that mean something to JavaScript or to a file system are ordinary", async () => {
  const problem = "__proto__ + constructor(toString) =? X + hasOwnProperty";
  const ids = ["__proto__", "constructor", "../x", "/dev/null"];
  const meta = JSON.parse('{"__proto__": {"polluted": 1}}');
  const cwd = scratch({ "s.jsonl": ids.map((id) => ({ id, problem, expect: 2, meta })) });
  const command = (...args) => achunify(args, { cwd });
  expect((await command("run", "s.jsonl", "--out", "out", "--engine", "algebraic,rules")).status).toBe(0);
  expect((await command("verify", "out")).stdout).toBe("checked 16 unifiers of 8 cases: no faults\n");
  for (const id of ids)
    expect((await command("unifiers", "out", id)).stdout).toContain(
      "\n__proto__ = hasOwnProperty, X = constructor(toString)\n",
    );
  expect(JSON.stringify(rowsIn(cwd, "out")[0].meta)).toBe(JSON.stringify(meta));
  expect(readdirSync(cwd).sort()).toEqual(["out", "s.jsonl"]);
});
