import { parseProblem, printProblem } from "../shared/solver/index.js";

/** A script for Maude that lists the unifiers of h-free problems. Each name must keep one role in all of them. */
export function maudeScript(command: string, problems: readonly string[]): string {
  const declarations = new Set<string>();
  const commands = problems.map((text) => {
    const problem = parseProblem(text);
    const { bank, variables, aliens } = problem;
    for (const variable of variables) declarations.add(`var ${bank.nameOf(variable)} : E .`);
    for (const alien of aliens) declarations.add(`op ${bank.nameOf(alien)} : ${"E ".repeat(bank.arity(alien))}-> E .`);
    return `${command} ${withoutMultiplicities(printProblem(problem)).replace(/, (?=[^=]*=\?)/g, conjunction)} .`;
  });
  return `fmod AC is sort E . op _+_ : E E -> E [assoc comm] . ${[...declarations].join(" ")} endfm\n${commands.join("\n")}\nquit\n`;
}

/** A comma outside all brackets separates equations. */
function conjunction(comma: string, offset: number, text: string): string {
  return depthAt(text, offset) === 0 ? " /\\ " : comma;
}

function depthAt(text: string, offset: number): number {
  return text.slice(0, offset).split("(").length - text.slice(0, offset).split(")").length;
}

function withoutMultiplicities(text: string): string {
  const found = /(\d+)\*/.exec(text);
  if (found === null) return text;
  const start = found.index + found[0].length;
  let end = start;
  while (end < text.length && (depthAt(text, end) > depthAt(text, start) || !/[ ,)]/.test(text[end]))) end++;
  const summands = new Array<string>(Number(found[1])).fill(text.slice(start, end));
  return withoutMultiplicities(text.slice(0, found.index) + summands.join(" + ") + text.slice(end));
}
