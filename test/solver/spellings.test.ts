import fc from "fast-check";
import { expect, test } from "vitest";
import { ProblemSyntaxError, printProblem, warningsAbout } from "../../shared/notation/index.js";
import { parseKappas, parseNames } from "../../shared/options/index.js";
import { heightOf, namesIn } from "../../shared/solver/index.js";
import { problems, SEEDED, showProblem } from "../support/arbitraries.js";
import { normalised, parse, solve } from "../support/solving.js";

const tex = String.raw;
const normal = (text) => printProblem(parse(text));

function attempt(read, text) {
  try {
    return read(text);
  } catch (error) {
    return error;
  }
}

test.each([
  "h(y)=x1+x2",
  "h(y) ?= x1 + x2",
  "h(y) ≟ x1 + x2",
  "h(y) == x1 + x2.",
  "h(y)\n?\n= x1 + x2",
  "{h(y) ≟ x₁ + x₂}",
  "{ℎ(𝑦)\u00a0≟\u00a0𝑥₁\u202f+\u200b 𝑥₂}",
  "ｈ（ｙ）＝ｘ１＋ｘ２",
  tex`$\{h(y) \overset{?}= x_1 + x_2\}$`,
  tex`$$\left\{ h(y) \overset{?}{=} x_{1}\,+\,x_{2} \right\}$$`,
  tex`\[ \mathit{h}\left(y\right) \stackrel{?}{=} x_1 + x_2. \]`,
  tex`\(h^{1}(y) =^?_{ACh} x_1 + 1 \cdot x_2\)`,
  tex`\begin{align*} h(y) &\overset{?}{=}_E x_1 + x_2 \\ \end{align*}`,
  "unify h(Y:Elt) =? X1:Elt + X2:Elt .",
  "irredundant unify in M : h(Y:Elt) =? _+_(X1, X2) .",
  "*** a comment\nunify in MY-ACH :\n  h(Y:[Elt]) =? _+_(X1:[Elt], X2:[Elt]) .",
  "'h['y:Nat] =? '_+_['x1:Nat, 'x2:Nat]",
  "h(y) =?_{ACh} (x1 + x2)",
  "h(y) ≟_ACh x1 + x2",
  "h(y) =_{E} x1 + x2",
  "Γ = {h(y) ≟ x1 + x2}",
  tex`\Gamma = \{h(y) \stackrel{?}{=}_E x_1 + x_2\} % row 3`,
  tex`h(y) &= x_1 \\[2pt] &\quad + x_2 \\[1ex]`,
  "Maude> unify h(Y:List{Nat}) --- one side\n =? X1:List{Nat} + X2:List{Nat} . *** the other",
  "***( two\n(long) lines )\nunify h(Y:My-Sort) =? X1:My-Sort + X2:My-Sort .",
  "('h['k:Nat] =? '_+_['a:Nat,'b:Nat])",
])("%s is read as h(y) =? x1 + x2", (text) => {
  const [y, x1, x2] = namesIn(parse(text)).variables;
  expect(normal(text)).toBe(`h(${y}) =? ${x1} + ${x2}`);
  for (const engine of ["algebraic", "rules"]) {
    expect(solve(text, 3, { engine }).unifiers.map(({ unifier }) => Object.keys(unifier))).toEqual([[y, x1, x2]]);
  }
});

test.each([
  ...[";", " /\\ ", "/\\", "∧", "\n", "\r", ";\r\n", tex` \wedge `, tex`,\\`].map((joint) => [
    `x =? a${joint}y =? b`,
    "x =? a, y =? b",
  ]),
  ["(x =? a) /\\ ((y + z) =? b)", "x =? a, y + z =? b"],
  [tex`x = \varphi \text{ and } y = \mathbb{N} \\ z = a`, "x =? φ, y =? N, z =? a"],
  ["xᵢ ≟ yₘₙ + x₁", "x_i =? y_mn + x1"],
  ["x ≟_E + y", "x =? _E + y"],
  ["h²(x) =? h¹⁰(y)", "h^2(x) =? h^10(y)"],
  ["_+_(f(x, y), _+_(a, b), z) =? 2·u", "f(x, y) + a + b + z =? 2*u"],
  [tex`\alpha + x^\prime =? x′′ + \mathsf{pub\_key}`, "α + x' =? x'' + pub_key"],
  ["cle\u0301 =? x", "clé =? x"],
])("%j is read as %s", (text, plain) => {
  expect(normal(text)).toBe(normal(plain));
});

test("a sort says what a name is, whatever its spelling or the list of variables", () => {
  const text = "'f['k:Nat, 'X.Nat] =? f(k, (y).Nat + m + z)";
  expect(namesIn(parse(text))).toMatchObject({ variables: ["k", "z"], constants: ["X", "y", "m"] });
  expect(namesIn(parse(text, ["m", "X"])).variables).toEqual(["k", "m"]);
});

test.each([
  ["X:Nat + Y:NzNat =? Z:Nat", 11, /more than one sort: Nat and NzNat/],
  ["'a.Nat =? 'x:Int", 14, /more than one sort/],
  ["'a.Nat =? 'a:Nat", 11, /both a variable and a constant/],
  ["'x:Nat =? '_+_['0.Nat, 'y:Nat]", 16, /unit/],
  ["unify [2] X =? Y .", 7, /no bound/],
  ["X:Nat =? #1:Nat", 10, /cannot begin with #/],
  ["X-1:Nat =? Y:Nat", 2, /hyphen/],
  ["X:Nat-Y =? Z:Nat", 6, /inverse/],
  ["unify X =? Y . unify X =? Z .", 14, /second command/],
  ["x ≟ y % z", 7, /unexpected character "%"/],
  ["𝑥₁ − 𝑦 ≟ 𝑧", 4, /inverse/],
  ["x × y ≟ z", 3, /product/],
  ["x² ≟ y", 2, /only h takes a power/],
  ["hⁿ(x) ≟ y", 1, /styled/],
  ["f(a; b) ≟ y", 4, /unexpected character ";"/],
  ["(x ≟ y) + z", 4, /"\)"/],
  ["x ≠ y", 3, /unexpected character/],
  [tex`$x \oplus y \overset{?}= z$`, 4, /\\oplus has no meaning/],
  [tex`$\{x_{1} + \overset{?}{=} y\}$`, 12, /expected a term/],
])("%s is refused at column %i of the text as it was given", (text, column, message) => {
  expect(attempt(parse, text)).toMatchObject({
    text,
    column,
    message: expect.stringMatching(message),
    hint: expect.any(String),
  });
});

test.each([
  ["H(x) =? y", /^H is read as a free symbol/],
  ["h2(x) =? y", /^h2 is read as a free symbol/],
  ["һ(x) =? y", /^һ is read as a free symbol/],
  ["h(y) =_E (x + z)", /^_E is read as a free symbol/],
  ["xᵢ + y ≟ z", /^x_i is read as a constant/],
  ["x₁x₂ ≟ z", /^x1x2 is read as one constant/],
  ["h1(sk) + h2(x_1) =? hash(y, c1)", /^$/],
])("a likely mistake in %s gets a warning", (text, warning) => {
  expect(warningsAbout(parse(text)).join()).toMatch(warning);
});

test("listed variables may be spelled as in the problem, and a thousand has no comma", () => {
  expect(parseNames(tex`x₁, 𝑘 \alpha,y_{2}`)).toEqual(["x1", "k", "α", "y_2"]);
  expect(() => parseNames(tex`\oplus`)).toThrow(RangeError);
  expect(() => parseKappas("1,000")).toThrow(/write 1000/);
  expect(parseKappas("0,100,200")).toEqual([0, 100, 200]);
});

const RESPELLINGS = {
  pdf: (text) =>
    `{${text
      .replaceAll("=?", "≟")
      .replaceAll(" ", "\u00a0")
      .replaceAll("h", "ℎ")
      .replace(/\^(\d)/g, (_, n) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[n])}}`,
  latex: (text) =>
    tex`$\{${text.replaceAll("=?", tex`\stackrel{?}{=}`).replaceAll("(", tex`\left(`).replaceAll(")", tex`\right)`).replaceAll("*", tex`\cdot `)}\}$`,
  maude: (text) => `unify in M : ${text.replace(/\b[s-z]\d*\b(?!\()/g, "$&:Elt")} .`,
};

test.each(Object.keys(RESPELLINGS))("any problem, spelled as in %s, is the same problem", (name) => {
  fc.assert(
    fc.property(problems, (equations) => {
      const text = showProblem(equations);
      expect(normal(RESPELLINGS[name](text))).toBe(normal(text));
    }),
    SEEDED,
  );
});

test("any text parses or gets a located error, and its height and variables are those of its normal form", () => {
  const pieces = fc.constantFrom(
    ..."xaf(),+*^2 \n;.:'[]{}$\\_²₁𝑥≟∧\ud835",
    ...["h(", "x =? y", " + h(y)", "_+_(", ":Nat", ".Nat", "unify ", tex`\overset{?}=`, "4503599627370496*"],
  );
  let parsed = 0;
  fc.assert(
    fc.property(
      fc.string({ unit: pieces, maxLength: 3 }),
      fc.string({ unit: pieces, maxLength: 3 }),
      (before, after) => {
        const text = `${before}x =? h(y)${after}`;
        const problem = attempt(parse, text);
        if (problem instanceof Error) {
          expect(problem).toBeInstanceOf(ProblemSyntaxError);
          expect(problem.offset).toBeLessThanOrEqual(text.length);
          return;
        }
        parsed++;
        const { depths, variables, bank } = normalised(text);
        expect([heightOf(problem), namesIn(problem).variables]).toEqual([
          Math.max(...depths),
          variables.map((atom) => bank.nameOf(atom)),
        ]);
      },
    ),
    { ...SEEDED, numRuns: 20 * SEEDED.numRuns },
  );
  expect(parsed).toBeGreaterThan(SEEDED.numRuns);
});

test("the parser refuses multiplicities that overflow only once they are added up", () => {
  expect(() => parse("4503599627370496*x + 4503599627370496*x =? y")).toThrow(/2\^53/);
  expect(heightOf(parse("4503599627370496*x + 4503599627370496*h(x) =? y"))).toBe(1);
});
