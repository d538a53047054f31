import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { achunify } from "../support/cli.js";
import { rowsIn, scratch } from "../support/files.js";

/** Far too little memory to expand any of the hostile files below. */
const env = { NODE_OPTIONS: "--max-old-space-size=256" };

const times = (length, piece) => Array.from({ length }, (_, i) => piece(i));
const nested = (depth, inner) => "f(".repeat(depth) + inner + ")".repeat(depth);
const withMeta = (...lines) => `- problem: x =? y\n  meta:\n${lines.map((line) => `    ${line}\n`).join("")}`;
const chainOfIncludes = (length) =>
  Object.fromEntries(times(length + 1, (i) => [`${i}.yaml`, i < length ? `include: ${i + 1}.yaml` : "- x =? y"]));

async function run(files, ...args) {
  const cwd = scratch(files);
  return { cwd, ...(await achunify(["run", Object.keys(files)[0], "--out", "out", ...args], { cwd, env })) };
}

test.each([
  ["a line", () => ({ "s.jsonl": " ".repeat(2 ** 24 + 1) }), /a line may have at most 16777216/],
  ["a problem", () => ({ "s.ach": `x =? ${"a+".repeat(2 ** 21)}a` }), /a problem may have at most 4194304/],
  [
    "a job file",
    () => ({ "s.yaml": "#\n".repeat(2 ** 23 + 1) }),
    /s.yaml: a file of this kind may have at most 16777216/,
  ],
  ["nesting", () => ({ "s.ach": `y =? ${nested(100_001, "x")}` }), /nest at most 100000 deep/],
  [
    "nesting in meta",
    () => ({ "s.jsonl": `{"problem": "x =? y", "meta": ${"[".repeat(9999)}${"]".repeat(9999)}}` }),
    /nest at most 100 deep/,
  ],
  ["a multiplicity", () => ({ "s.ach": "4294967296*(a + 4294967296*x) =? y" }), /2\^53/],
  ["a power", () => ({ "s.ach": "h^1000001(x) =? y" }), /at most 1000000/],
  ["κ", () => ({ "s.jsonl": [{ problem: "x =? y", kappa: 1_000_001 }] }), /κ may be at most 1000000/],
  ["a range", () => ({ "s.jsonl": [{ problem: "x =? y", kappa: "0..100000" }] }), /at most 100000 values/],
  [
    "overlapping ranges",
    () => ({ "s.jsonl": [{ problem: "x =? y", kappa: times(1e5, () => "1..100000") }] }),
    /at most 100000 values/,
  ],
  ["includes", () => chainOfIncludes(33), /includes may nest at most 32/],
  [
    "aliases of aliases",
    () => ({ "s.yaml": withMeta("a0: &a0 [x, x]", ...times(60, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)) }),
    /aliases may expand/,
  ],
  [
    "aliases of a long text",
    () => ({ "s.yaml": withMeta(`a: &a ${"x".repeat(1e6)}`, `b: [${times(5000, () => "*a")}]`) }),
    /aliases may expand/,
  ],
  ["an alias of itself", () => ({ "s.yaml": withMeta("a: &a [*a]") }), /inside its own anchor/],
])("past the limit on %s, a suite is refused in little memory", async (_, files, message) => {
  const { status, stderr, cwd } = await run(files());
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect(stderr.length).toBeLessThan(1000);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.each([
  ["nested symbols", () => ({ "s.ach": `y =? ${nested(100_000, "x")}` })],
  ["nested sums", () => ({ "s.ach": `y =? ${times(100_000, (i) => `(x${i} + `).join("")}a${")".repeat(100_000)}` })],
  ["a power and κ", () => ({ "s.jsonl": [{ problem: "y =? h^1000000(x)", kappa: 1_000_000 }] })],
  ["a multiplicity", () => ({ "s.ach": "y =? 9007199254740991*x" })],
  ["includes", () => chainOfIncludes(32)],
  ["aliases", () => ({ "s.yaml": withMeta("a: &a [x]", `b: [${times(2000, () => "*a")}]`) })],
])("at the limit on %s, a case is solved and verified", async (_, files) => {
  const { status, cwd } = await run(files());
  expect([status, rowsIn(cwd, "out")[0].count]).toEqual([0, "1"]);
  expect((await achunify(["verify", "out"], { cwd })).stdout).toBe("checked 1 unifier of 1 case: no faults\n");
});

test("an answer that is exponential as a tree ends as `limit` on both engines", async () => {
  const problem = times(100, (i) => `x${i} =? f(x${i + 1}, x${i + 1})`).join(", ");
  const { status, cwd } = await run({ "s.ach": problem }, "--engine", "algebraic,rules");
  expect(status).toBe(3);
  expect(rowsIn(cwd, "out")).toMatchObject(times(2, () => ({ status: "limit", count: "1" })));
});

test("standard input may be UTF-16, and is not read without end", async () => {
  const input = Buffer.from("\ufeffh(y) ≟ x₁ + x₂\r\nx1 ≟ h(a)\r\n", "utf16le");
  expect((await achunify(["solve", "-"], { input })).stdout).toContain("y = _1 + a, x1 = h(a), x2 = h(_1)");
  const endless = await achunify(["solve", "-"], { env, through: ["sh", "-c", 'yes | "$@"', "sh"] });
  expect(endless).toMatchObject({ status: 2, stderr: expect.stringContaining("at most 4194304 characters") });
});
