import { invariant } from "../../core/invariant.js";
import type { AchProblem } from "../problem.js";
import { type Atom, type Term, type TermBank, ZERO } from "../terms/bank.js";
import { substitute } from "../terms/fold.js";
import { SUMMAND } from "../terms/sum-builder.js";
import { isWellFormed } from "../unifiers/columns.js";
import type { Column, Placement, Unifier } from "../unifiers/unifier.js";
import { type Flat, H, isSum, type Variable } from "./trees.js";
import type { Triple } from "./triple.js";

/** The σ of a triple whose Γ is empty, on the problem's variables and by columns. */
export function unifierOf({ bank, variables, aliens }: AchProblem, triple: Triple): Unifier {
  const mark = bank.mark();
  const values = valuesOf(bank, triple, variables.length);
  const columns = new Map<Atom, number[]>();
  values.forEach((value, index) => {
    for (let at = bank.start(value), end = bank.end(value); at < end; at += SUMMAND) {
      const entry = [index, bank.degreeAt(at), bank.multiplicityAt(at)];
      columns.get(bank.atomAt(at))?.push(...entry) ?? columns.set(bank.atomAt(at), entry);
    }
  });
  // No rule makes a free term, so each one in σ is an instance of an alien of the problem.
  const sigma = new Map(variables.map((variable, index) => [variable, values[index]]));
  const images = substitute(
    bank,
    aliens.map((alien) => bank.single(alien)),
    sigma,
  );
  const origins = new Map(images.map((image, index) => [bank.atomAt(bank.start(image)), aliens[index]]));
  const fresh: Column[] = [];
  const placed: Placement[] = [];
  for (const [atom, column] of columns) {
    if (bank.isVariable(atom)) fresh.push(column);
    else placed.push({ alien: origins.get(atom) as Atom, column });
  }
  bank.release(mark);
  const unifier = { height: triple.maxDepth, fresh, placed, rigid: false };
  ASSERT: {
    invariant(
      triple.sides.every((sides) => sides.length === 0),
      "Γ is empty",
    );
    invariant(
      placed.every(({ alien }) => aliens.includes(alien)),
      "each free term comes from the problem",
    );
    invariant(isWellFormed(unifier, variables.length), "σ gives every variable a value");
  }
  return unifier;
}

/** The normal forms of the first variables under σ. */
function valuesOf(bank: TermBank, triple: Triple, count: number): Term[] {
  const values = triple.bindings.map(() => ZERO);
  const wanted = Array.from({ length: count }, (_, x) => triple.resolve(x));
  const waiting = [...wanted];
  while (waiting.length > 0) {
    const depth = waiting.length;
    const x: Variable = waiting[depth - 1];
    if (values[x] === ZERO) {
      const side = triple.bindings[x] as Flat | null;
      const args = side?.args.map((arg) => triple.resolve(arg)) ?? [];
      for (const y of args) if (values[y] === ZERO) waiting.push(y);
      if (waiting.length > depth) continue;
      values[x] =
        side === null
          ? bank.single(bank.freshVariable(x))
          : build(
              bank,
              side,
              args.map((y) => values[y]),
            );
    }
    waiting.pop();
  }
  return wanted.map((x) => values[x]);
}

function build(bank: TermBank, side: Flat, args: readonly Term[]): Term {
  if (side.symbol === H) return bank.begin().addTerm(args[0], 1).finish();
  if (!isSum(side)) return bank.single(bank.alien(bank.symbol(side.symbol), args));
  bank.begin();
  for (const [i, arg] of args.entries()) bank.addTerm(arg, 0, side.counts[i]);
  return bank.finish();
}
