import fc from "fast-check";
import { expect, test } from "vitest";
import { ProblemSyntaxError, printProblem } from "../../shared/notation/index.js";
import { parseKappas } from "../../shared/options/index.js";
import { heightOf, namesIn } from "../../shared/solver/index.js";
import { problems, SEEDED, showProblem } from "../support/arbitraries.js";
import { normalised, parse } from "../support/solving.js";

function errorOf(text) {
  try {
    parse(text);
  } catch (error) {
    return error;
  }
}

test.each([
  ["h(x + y) =? h(y) + h(x)", true],
  ["h^2(x + x) =? 2*h(h(x))", true],
  ["f(x + (y + a)) =? f(a + y + x)", true],
  ["f(x + y) =? f(x) + f(y)", false],
  ["g(x, y) =? g(y, x)", false],
  ["x + x =? x", false],
])("the sides of %s are equal modulo ACh: %s", (text, equal) => {
  const [{ left, right }] = normalised(text).equations;
  expect(left === right).toBe(equal);
});

test("height passes through free symbols, and counts what cancels", () => {
  expect(heightOf(parse("h(f(a + h^2(x))) =? y"))).toBe(3);
  expect(heightOf(parse("h^4(a) + x =? h^4(a) + y"))).toBe(4);
});

test("spelling tells variables from constants, unless they are listed", () => {
  const text = "x + y1 + x_2 + z' + Msg + _k =? a + c1 + secret + xs + t(r)";
  expect(namesIn(parse(text))).toEqual({
    variables: ["x", "y1", "x_2", "z'", "Msg", "_k"],
    constants: ["a", "c1", "secret", "xs", "r"],
    functions: ["t"],
  });
  expect(namesIn(parse("k + x =? m", ["k", "m"]))).toMatchObject({
    variables: ["k", "m"],
    constants: ["x"],
  });
});

test.each([
  ["h(x, y) =? z", 4, /one argument/],
  ["h =? x", 1, /homomorphism/],
  ["f(x) =? f(x, y)", 9, /two arities/],
  ["x + =? y", 5, /expected a term/],
  ["f(x =? y", 5, /"\)"/],
  ["x + y", 6, /=\?/],
  ["x - y =? z", 3, /inverse/],
  ["x * y =? z", 3, /product/],
  ["x + 0 =? y", 5, /unit/],
  ["x(a) =? x", 9, /both a variable and a function/],
  ["9007199254740992*x =? y", 1, /2\^53/],
  ["4294967296*(4294967296*x) =? y", 12, /2\^53/],
])("%s is refused at column %i", (text, column, message) => {
  expect(errorOf(text)).toMatchObject({ line: 1, column, message: expect.stringMatching(message) });
});

test("what is printed parses to the same problem", () => {
  fc.assert(
    fc.property(problems, (equations) => {
      const text = showProblem(equations);
      const both = normalised(`${text}, ${printProblem(parse(text))}`).equations;
      expect(both.slice(equations.length)).toEqual(both.slice(0, equations.length));
    }),
    SEEDED,
  );
});

test("any text parses or gets a located error", () => {
  const pieces = fc.constantFrom(..."xyafh(),+*^=?-02 \n", "=?", "é", "\u001b");
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (text) => {
      const error = errorOf(text);
      if (error === undefined) return;
      expect(error).toBeInstanceOf(ProblemSyntaxError);
      expect(error.excerpt()[1]).toMatch(/^ *\^$/);
    }),
    SEEDED,
  );
});

test("κ is a number, a range or a list", () => {
  expect(parseKappas(10)).toEqual([10]);
  expect(parseKappas("0..12:5")).toEqual([0, 5, 10]);
  expect(parseKappas(["4, 1", "1..2"])).toEqual([1, 2, 4]);
  for (const bad of [-1, 1.5, "9..2", "", "0..4:0", "1e3", [], "0..999999"])
    expect(() => parseKappas(bad)).toThrow(RangeError);
});
