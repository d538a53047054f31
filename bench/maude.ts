import { parseProblem } from "../shared/notation/index.js";
import { aritiesIn, foldTerm, type Term, VARIABLE } from "../shared/solver/index.js";

/** A script for Maude that lists the unifiers of h-free problems. Each name must keep one role in all of them. */
export function maudeScript(command: string, problems: readonly string[]): string {
  const declarations = new Set<string>();
  const commands = problems.map((text) => {
    const problem = parseProblem({ problem: text });
    for (const [name, arity] of aritiesIn(problem))
      declarations.add(arity === VARIABLE ? `var ${name} : E .` : `op ${name} : ${"E ".repeat(arity)}-> E .`);
    const equations = problem.equations.map(({ left, right }) => `${inMaude(left)} =? ${inMaude(right)}`);
    return `${command} ${equations.join(" /\\ ")} .`;
  });
  return `fmod AC is sort E . op _+_ : E E -> E [assoc comm] . ${[...declarations].join(" ")} endfm\n${commands.join("\n")}\nquit\n`;
}

/** Maude has no multiplicities, so a repeated summand is written out. */
function inMaude(term: Term): string {
  return foldTerm<string>(
    term,
    ({ variable }) => variable,
    ({ symbol, repeat = 1 }, args) => {
      if (symbol === "+") return new Array<string>(repeat).fill(args.join(" + ")).join(" + ");
      return args.length === 0 ? symbol : `${symbol}(${args.join(", ")})`;
    },
  );
}
