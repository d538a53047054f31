import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseKappas } from "../../shared/options/index.js";
import { printEquations } from "../../shared/solver/index.js";
import { jsonLines, ROOT } from "../support/files.js";
import { checkerOf, instanceTest, parse, solve } from "../support/solving.js";

test.each(["examples", "traps", "mixed"])("each κ of %s, solved by itself, has the known count", (name) => {
  for (const entry of jsonLines(readFileSync(join(ROOT, `jobs/regression/${name}.jsonl`), "utf8"))) {
    for (const kappa of parseKappas(entry.kappa)) {
      const count = String(entry.expect[kappa] ?? entry.expect);
      expect({ id: entry.id, kappa, count: solve(entry.problem, kappa).count }).toEqual({ id: entry.id, kappa, count });
    }
  }
});

test("a count past 2^53 is exact", () => {
  // Each pair of a left and a right variable is a basis element: this counts 0-1 matrices with no empty line.
  const side = (letter) => Array.from({ length: 8 }, (_, i) => `${letter}${i}`).join(" + ");
  const choose = [1n, 8n, 28n, 56n, 70n, 56n, 28n, 8n, 1n];
  const count = choose.reduce((sum, ways, k) => sum + (k % 2 ? -ways : ways) * (2n ** BigInt(8 - k) - 1n) ** 8n, 0n);
  expect(solve(`${side("x")} =? ${side("y")}`, 0, { count: true }).count).toBe(String(count));
});

test("fresh variables skip the names of the problem", () => {
  expect(solve("_1 =? f(_3, y)", 0).unifiers).toEqual([{ height: 0, unifier: { _1: "f(_2, _4)", _3: "_2", y: "_4" } }]);
});

test("names beyond ASCII and names of object properties are ordinary", () => {
  const [{ unifier }] = solve("__proto__ + Ä =? constructor + Ä + λ", 0).unifiers;
  expect(Object.entries(unifier)).toEqual([
    ["__proto__", "constructor + λ"],
    ["Ä", "_1"],
  ]);
});

test("the summands of one alien are printed from the lowest degree up, also inside another alien", () => {
  const [{ left }] = printEquations(parse("f(h^2(a) + b + a + h(a)) =? x"));
  expect(left).toBe("f(a + h(a) + h^2(a) + b)");
});

test("deep nesting needs no stack", () => {
  const nest = (inner) => `${"f(".repeat(20_000)}${inner}${")".repeat(20_000)}`;
  expect(solve(`${nest("x")} =? ${nest("a")}`, 0).unifiers).toEqual([{ height: 0, unifier: { x: "a" } }]);
});

test.each([
  ["multiplicities", (i) => `x${i} =? 1000*x${i + 1}`, 7],
  ["text", (i) => `x${i} =? f(x${i + 1}, x${i + 1})`, 60],
])("%s that grow exponentially end as a limit", (_, equation, length) => {
  expect(solve(Array.from({ length }, (_, i) => equation(i)).join(", "), 0)).toMatchObject({
    stop: { status: "limit" },
    unifiers: [],
  });
});

describe("the checker", () => {
  const checker = checkerOf("h(x) + a =? y");
  const good = { x: "h(_1)", y: "a + h^2(_1)" };

  test("accepts a unifier", () => expect(checker.fault({ height: 2, unifier: good }, 2)).toBeNull());

  test.each([
    [2, { ...good, y: "a + h(_1)" }, 2, /sides of equation 1 differ/],
    [2, good, 1, /above κ = 1/],
    [1, good, 2, /height is 2, not 1/],
    [2, { x: good.x }, 2, /does not bind y/],
    [2, { ...good, a: "_1" }, 2, /not a variable of the problem/],
    [1, { x: "c", y: "a + h(c)" }, 2, /no symbol c/],
    [2, { ...good, x: "h(" }, 2, /expected a term/],
  ])("rejects height %i for %j at κ = %i", (height, unifier, kappa, fault) => {
    expect(checker.fault({ height, unifier }, kappa)).toMatch(fault);
  });
});

test.each([
  ["a + b + h(a)", "X + h(X) + Y", true],
  ["a + h(a)", "X + h(X) + Y", false],
  ["f(a + b) + f(a)", "f(X) + f(X + Y)", true],
  ["f(a + b) + f(b + b)", "f(X) + f(X + Y)", false],
  ["h(a) + b", "h(X)", false],
  ["2*a + 2*h(Y)", "X + X", true],
])("%s is an instance of %s: %s", (specific, general, expected) => {
  expect(instanceTest("x =? f(a + b)")({ x: specific }, { x: general })).toBe(expected);
});
