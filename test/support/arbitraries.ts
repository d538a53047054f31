import fc from "fast-check";

/** A longer or another run: PROPERTY_RUNS=20000 PROPERTY_SEED=7 npx vitest run --project solver */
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
