import fc from "fast-check";

/** For more runs or another seed: PROPERTY_RUNS=20000 PROPERTY_SEED=7 npx vitest run --project solver */
export const SEEDED = {
  seed: Number(process.env.PROPERTY_SEED ?? 1811),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 300),
};

/** A tree is a name, or [symbol, ...trees] where the symbol may be "+" or "h". */
function show(tree, rename = (name) => name) {
  if (typeof tree === "string") return rename(tree);
  const args = tree.slice(1).map((arg) => show(arg, rename));
  return tree[0] === "+" ? args.join(" + ") : `${tree[0]}(${args.join(", ")})`;
}

export function showProblem(equations, rename) {
  return equations.map((sides) => sides.map((side) => show(side, rename)).join(" =? ")).join(", ");
}

function summands(names, depth) {
  const name = fc.constantFrom(...names);
  if (depth === 0) return name;
  const inner = trees(names, depth - 1, 1, 2);
  return fc.oneof(
    { arbitrary: name, weight: 6 },
    { arbitrary: fc.tuple(fc.constant("h"), inner), weight: 3 },
    { arbitrary: fc.tuple(fc.constant("f"), inner), weight: 3 },
    { arbitrary: fc.tuple(fc.constant("g"), inner, inner), weight: 1 },
  );
}

function trees(names, depth, minLength = 1, maxLength = 3) {
  return fc
    .array(summands(names, depth), { minLength, maxLength })
    .map((all) => (all.length === 1 ? all[0] : ["+", ...all]));
}

const NAMES = ["x", "y", "z", "u", "v", "w", "a", "b"];

const randomEquation = fc.tuple(trees(NAMES, 2, 2), trees(NAMES, 1, 2));

/**
 * Equations with a known solution. Each has one term on both sides, in which variables then replace
 * some subterms and parts of sums.
 */
export const planted = fc
  .tuple(fc.array(trees(["a", "b", "P", "Q"], 2, 2, 4), { minLength: 1, maxLength: 2 }), fc.infiniteStream(fc.nat(99)))
  .map(([terms, stream]) => {
    const solution = { P: "P", Q: "Q" };
    const names = new Map();
    const chance = (percent) => Math.imul(stream.next().value + 1, 37) % 100 < percent;
    const hide = (tree) => {
      const text = show(tree);
      if (!names.has(text) || chance(30)) names.set(text, `X${Object.keys(solution).length}`);
      solution[names.get(text)] = text;
      return names.get(text);
    };
    const disguise = (tree) => {
      if (typeof tree === "string" || tree[0] !== "+") {
        if (chance(20)) return hide(tree);
        return typeof tree === "string" ? tree : [tree[0], ...tree.slice(1).map(disguise)];
      }
      const [hidden, kept] = [[], []];
      for (const summand of tree.slice(1)) (chance(40) ? hidden : kept).push(summand);
      return ["+", ...kept.map(disguise), ...(hidden.length === 0 ? [] : [hide(["+", ...hidden])])];
    };
    return { equations: terms.map((term) => [disguise(term), disguise(term)]), solution };
  });

/** Random problems are mostly not unifiable, so half of these are planted. */
export const problems = fc.oneof(
  fc.array(randomEquation, { minLength: 1, maxLength: 2 }),
  planted.map(({ equations }) => equations),
);

export const kappas = fc.integer({ min: 0, max: 4 });

const times = (factor, tree) => new Array(factor).fill(tree);

/**
 * Two aliens can fill a repeated variable together only if they are equal, so the search branches on
 * that. If they go to other variables, making them equal only gives an instance of another unifier.
 */
export const needlesslyEqual = fc
  .record({
    repeated: fc.constantFrom("x", "x", ["h", "x"]),
    first: fc.constantFrom("u", "u", "x", ["h", "u"], ["+", "u", "v"], ["f", "u"]),
    second: fc.constantFrom("v", "a", "z", ["+", "v", "a"], ["+", "u", "z"], ["h", "v"]),
    factor: fc.constantFrom(1, 1, 3),
    left: fc.constantFrom([], [], ["b"], [["f", "w"]], [["f", "a"]]),
    right: fc.constantFrom([], ["z"], ["u"], [["h", "z"]], ["z", "z"]),
  })
  .map(({ repeated, first, second, factor, left, right }) => {
    const lift = (alien) => (repeated === "x" ? alien : ["h", alien]);
    const aliens = [...times(factor, lift(["f", first])), lift(["f", second])];
    return [
      [
        ["+", ...times(2, repeated), "y", ...left],
        ["+", ...aliens, ...right],
      ],
    ];
  });

/** The aliens contain variables of their own sums, so a cover can make them equal without cancelling them. */
export const accidentallyEqual = fc
  .record({
    first: fc.constantFrom("x", "x", ["+", "x", "y"], ["+", "x", "x"], ["h", "x"]),
    second: fc.constantFrom("z", "z", ["+", "z", "z"], ["h", "z"]),
    left: fc.constantFrom([], [], [["f", "a"]], ["a"]),
    right: fc.constantFrom("z", "z", "w", ["h", "w"]),
  })
  .map(({ first, second, left, right }) => [
    [
      ["+", "x", "y", ["f", first], ...left],
      ["+", "z", right, ["f", second]],
    ],
  ]);

/** Problems whose branches overlap, which random and planted ones hardly ever do. */
export const overlapping = fc.oneof(needlesslyEqual, accidentallyEqual);
