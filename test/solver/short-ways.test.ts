/** Each short way must give exactly what the long one does. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { hashedFieldsOf, hashedFieldsOfBare, rowAsText, withOffsets } from "../../shared/cases/index.js";
import { skimProblem, warningsAbout } from "../../shared/notation/index.js";
import { heightOf } from "../../shared/solver/index.js";
import { overlapping, problems, SEEDED, showProblem } from "../support/arbitraries.js";
import { parse, solved } from "../support/solving.js";

const PIECES = [..."xyfhHa()(),+*^=? 0129", "=?", "h^2", "h2", " + ", "x0", "x00", "f(", "h(", "2*", "xs", "\\", '"'];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...PIECES)), { maxLength: 2 });

test("whatever is skimmed also parses, to the same height and with nothing to remark", () => {
  let [skimmed, declined] = [0, 0];
  fc.assert(
    fc.property(problems, edits, (equations, changes) => {
      let text = showProblem(equations);
      for (const [place, cut, piece] of changes) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + piece + text.slice(at + cut);
      }
      const height = skimProblem(text);
      if (height === null) return void declined++;
      skimmed++;
      const problem = parse(text);
      expect([problem.text, heightOf(problem), warningsAbout(problem)]).toEqual([text, height, []]);
    }),
    { ...SEEDED, numRuns: 30 * SEEDED.numRuns },
  );
  expect(Math.min(skimmed, declined)).toBeGreaterThan(3 * SEEDED.numRuns);
});

test.each([
  "f(x) =? f(x, y)",
  "f =? f(x)",
  "h =? x",
  "h(x, y) =? x",
  "x =? y =? z",
  "x, y =? z",
  "0*x =? y",
  "h^(x) =? y",
  "h2(x) =? y",
])("%s is not skimmed", (text) => expect(skimProblem(text)).toBeNull());

test.each([
  ["a-1", [0], "3"],
  [undefined, [1, 2], undefined],
])("the hashed fields of a bare entry with id %s are those of any entry", (id, kappas, expected) => {
  const entry = { id, problem: "x =? a", kappas, expect: expected, height: 0 };
  expect(hashedFieldsOfBare(id, "x =? a", kappas, expected)).toBe(hashedFieldsOf(entry));
});

test("offsets are moved in rows of any text", () => {
  const span = fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat());
  const rows = fc.array(fc.tuple(fc.string({ unit: "binary" }), fc.array(span, { maxLength: 3 })));
  fc.assert(
    fc.property(rows, fc.nat(), (given, offset) => {
      const text = given.map(([id, spans]) => rowAsText({ id }, spans)).join("");
      const moved = given.map(([id, spans]) => ({ id, stored: spans.map(([at, ...rest]) => [at + offset, ...rest]) }));
      expect(`${withOffsets(Buffer.from(text), offset)}`).toBe(moved.map((row) => `${JSON.stringify(row)}\n`).join(""));
    }),
    SEEDED,
  );
});

test("a problem prints the same unifiers with too many atoms for direct printing", () => {
  const padding = Array.from({ length: 70 }, (_, i) => `k${i}`).join(" + ");
  let nested = 0;
  fc.assert(
    fc.property(fc.oneof(problems, overlapping), fc.nat(2), (equations, kappa) => {
      const problem = showProblem(equations);
      const { lines } = solved(problem, kappa, { maxSteps: 50_000 });
      expect(solved(`${problem}, ${padding} =? ${padding}`, kappa, { maxSteps: 500_000 }).lines).toEqual(lines);
      if (lines.some((line) => /[fg]\([^)]*_/.test(line))) nested++;
    }),
    SEEDED,
  );
  expect(nested).toBeGreaterThan(SEEDED.numRuns / 30);
});
