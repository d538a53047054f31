import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runSuite } from "../../dist/library/index.js";
import { checkSuite } from "../../shared/suites/index.js";
import { achunify, startWorker } from "../support/cli.js";
import { rowsIn, scratch } from "../support/files.js";
import { runScript } from "../support/manual.js";
import { startRedis } from "../support/redis.js";

function read(name, content, overrides = {}) {
  const { runOrder, warnings } = checkSuite([join(scratch({ [name]: content }), name)], overrides);
  const entries = Array.from({ length: runOrder.size }, (_, index) => runOrder.at(index).entry);
  return { entries, warnings: warnings.map(({ message }) => message) };
}

async function idsOf(cwd, ...args) {
  expect(await achunify(["run", ...args, "--out", "out", "--force"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  return rowsIn(cwd, "out")
    .map(({ id }) => id)
    .join(" ");
}

test.each([
  ["s.csv", 'id,problem,kappa,expect,source\none,"f(x, y) =? z",0..1,1,Smith\n'],
  [
    "s.csv",
    '\ufeffsep=;\r\nMy problems;;\r\n;;\r\n ID ; Problem;Κ;EXPECT;source\r\n;;;;\r\none; "f(x, y) =? z";0..1;1.0;Smith\r\n\r\n',
  ],
  ["s.tsv", Buffer.from("\ufeffid\tproblem\tbound\texpect\tsource\t\none\tf(x, y) =? z\t0,1\t1\tSmith\t", "utf16le")],
])("a spreadsheet gives its entries, and its other columns go to meta", (name, content) => {
  expect(read(name, content).entries).toMatchObject([
    { id: "one", problem: "f(x, y) =? z", kappas: [0, 1], expect: "1", meta: { source: "Smith" } },
  ]);
});

test.each([
  ["id,equation\na,x =? a", /s.csv:1: .*header with a column "problem"/],
  ["problem\n\nf(x, y) =? z", /s.csv:3: "y\) =\? z" is in a column that has no title/],
  ['problem\n"x =? a,\ny =? b"\n"x =? c', /s.csv:4: a double quote/],
  ["problem;kappa\nx =? a;10,0", /s.csv:2: .*decimal or a list/],
  ["problem,Problem\nx =? a,x =? b", /two columns/],
  ["id,problem\na,x - y =? z", /s.csv:2: ACh has no inverse/],
])("the spreadsheet %j gets a located error", (content, message) => {
  expect(() => read("s.csv", content)).toThrow(message);
});

test("our own CSV, filtered, runs those rows again", async () => {
  const cwd = scratch({
    "s.jsonl": [
      {
        id: "=1",
        problem: "e(k) * m =? k * n\nk =? k",
        vars: ["k", "m", "n"],
        sum: "*",
        hom: "e",
        kappa: "0..3",
        expect: { 2: 6 },
        meta: { a: [1] },
      },
      { id: "fam", params: { n: 2 }, problem: "x =? a{n}", vars: [] },
    ],
  });
  await achunify(["run", "s.jsonl", "--engine", "rules", "--out", "old"], { cwd });
  const lines = (await achunify(["report", "old", "--format", "csv"], { cwd })).stdout.split("\n");
  writeFileSync(join(cwd, "again.csv"), lines.toSpliced(1, 2).join("\n"));
  await idsOf(cwd, "again.csv");
  const essence = ({ id, problem, vars, sum, hom, kappa, engine, count, expect: wanted, meta, params }) => [
    id,
    problem,
    vars,
    sum,
    hom,
    kappa,
    engine,
    count,
    wanted,
    meta,
    params,
  ];
  expect(rowsIn(cwd, "out").map(essence)).toEqual(rowsIn(cwd, "old").slice(2).map(essence));
});

test("folders and globs are read in name order, each file once", async () => {
  const cwd = scratch({
    "set/b.ach": "b: x =? a",
    "set/a/z.jsonl": [{ id: "z", problem: "x =? a" }],
    "set/all.yaml": "include: ['*.ach']",
    "set/c.ach": "c: x =? a",
    "set/README.md": "not a suite",
    "set/.hidden.ach": "?",
    "set/old/run.json": "{}",
  });
  expect(await idsOf(cwd, "set")).toBe("z b c");
  expect(await idsOf(cwd, "set/*.ach")).toBe("b c");
  expect(await idsOf(cwd, join(cwd, "**/z.*"), "set/all.yaml")).toBe("z b c");
  expect(await achunify(["resume", join(cwd, "out"), "--retry"])).toMatchObject({ status: 0 });
  expect(await achunify(["run", "set/*.csv"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no suite here"),
  });
});

test("--per-file makes a problem of each file, and resume finds them from elsewhere", async () => {
  const cwd = scratch({ "set/one.ach": "# two equations\nx + y =? a + b # first\nx =? a\n", "set/two.txt": "x =? a" });
  expect(await idsOf(cwd, "set/*", "--per-file")).toBe("set/one.ach set/two.txt");
  expect(await achunify(["resume", join(cwd, "out"), "--retry"])).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out").map(({ count }) => count)).toEqual(["1", "1"]);
  const { stdout } = await achunify(["run", "set/one.ach", "--per-file", "--out", "shown"], { cwd });
  expect(stdout).toContain("x + y =? a + b ⏎ x =? a");
  expect((await achunify(["solve", "--file", "set/one.ach"], { cwd })).stdout).toContain("x = a, y = b");
  expect(await achunify(["solve", "set/one.ach"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("use --file"),
  });
});

test("--only keeps the ids that the whole suite gives", async () => {
  const cwd = scratch({
    "s.ach": "x =? a\nx =? b\nlast-1: x =? c",
    "f.yaml": '- { id: f, params: { n: 1..3 }, problem: "x =? a{n}" }',
  });
  expect(await idsOf(cwd, "s.ach", "f.yaml", "--only", "p2", "--only", "l*-[0-9]", "--only", "f[n=2]")).toBe(
    "p2 last-1 f[n=2]",
  );
  expect(await idsOf(cwd, "f.yaml", "--only", "f")).toBe("f[n=1] f[n=2] f[n=3]");
  expect(await achunify(["run", "s.ach", "--only", "q*"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no id matches q*"),
  });
});

test.each([
  ["x + y =? u + v"],
  ['{"problem": "x + y =? u + v"}'],
  ["problems:\n  - x + y =? u + v"],
  ["id;problem\na;x + y =? u + v"],
  ["fmod M is sort S . op __ : S S -> S [assoc comm] . endfm\nunify X:S Y:S =? U:S V:S ."],
])("standard input may be %j, and its run can be resumed", async (input) => {
  const cwd = scratch();
  expect(await achunify(["run", "-", "--out", "out", "--limit", "1"], { cwd, input })).toMatchObject({ status: 3 });
  expect(await achunify(["resume", "out", "--limit", "7"], { cwd })).toMatchObject({ status: 0 });
  expect(rowsIn(cwd, "out")).toMatchObject([{ count: "7", status: "unifiable" }]);
});

test("a pipe is read once, and its faults have its name", async () => {
  const cwd = scratch();
  runScript("bash -c 'achunify run <(achunify generate --size 5) --out out'", { cwd });
  expect(rowsIn(cwd, "out")).toHaveLength(5);
  expect((await achunify(["run", "-"], { cwd, input: "a: x =? a\na: x =? b" })).stderr).toMatch(
    /^error: stdin:2:1: .* at stdin:1:1/,
  );
});

test("runSuite takes entries in memory, each with limits of its own", async () => {
  const out = join(scratch(), "out");
  const problem = "x + y =? u + v";
  const run = await runSuite(
    [
      { problem, limit: 3 },
      { problem, expect: 7n },
    ],
    { out },
  );
  expect([...run.rows()].map(({ status, verdict }) => [status, verdict])).toEqual([
    ["limit", null],
    ["unifiable", "pass"],
  ]);
  expect(await achunify(["resume", out, "--limit", "7"])).toMatchObject({ status: 0 });
  await expect(runSuite([{ problem }, { problem: "x" }], { out })).rejects.toThrow(/^entries:2:/);
});

test("the user's symbols reach workers, stored unifiers, verify, compare, traces and reports", async () => {
  const { url } = await startRedis();
  await startWorker(url);
  const cwd = scratch({
    "s.yaml": "sum: j\nhom: e\nproblems: ['j(e(x), y) =? j(x, z, h)', { problem: 'x & y =? a & e(b)', sum: '&' }]",
  });
  await achunify(["run", "s.yaml", "-k", "2", "--out", "old"], { cwd });
  const run = [
    "run",
    "s.yaml",
    "-k",
    "2",
    "--engine",
    "algebraic,rules",
    "--split",
    "2",
    "--redis",
    url,
    "--out",
    "out",
    "--baseline",
    "old",
  ];
  expect(await achunify(run, { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(await achunify(["verify", "out"], { cwd })).toMatchObject({ status: 0 });
  const stored = (await achunify(["unifiers", "out"], { cwd })).stdout;
  expect(stored).toMatch(/ = j\(.*x = a, y = e\(b\)/s);
  const trace = (await achunify(["solve", "e(x) =? j(y, h(z))", "--sum", "j", "--hom", "e", "--trace"])).stdout;
  expect(trace).toContain("e(x) =? j(y, h(z))");
  expect(stored + trace.replaceAll(/Flatten \w+ \+/g, "")).not.toContain("+");
  await achunify(["report", "out", "--out", "t.tex"], { cwd });
  expect(readFileSync(join(cwd, "t.tex"), "utf8")).toContain(String.raw`x \mathbin{\texttt{\char38}} y`);
});

test.each([
  ["s.ach", "unify in M : X:S + Y:S =? Z:S .", /has no module here/],
  ["s.ach", "variant unify X:S + Y:S =? Z:S .", /has no module here/],
  ["s.ach", "xs + ys =? zs + ws", /no variables: xs, ys/],
  ["s.ach", "h(m) + k =? n1 + n2", /no variables: m, k/],
  ["s.yaml", "problems: [x + y =? z, z =? a]", /each comma begins another problem/],
  ["s.jsonl", '{"problem": "x =? a", "kappa": null}', /κ is empty/],
  ["s.yaml", "kappa:\nproblems: ['x =? a', 'x =? b']", /κ is empty/],
])("in %s, %j gets a warning", (name, content, warning) => {
  expect(read(name, content).warnings).toEqual([expect.stringMatching(warning)]);
});
