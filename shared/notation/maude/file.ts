/** Reads a Maude file: its modules, the files that it loads, and a problem for each command that unifies. */

import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { type Fault, InputError, type Place, pathFrom, readText, statOf } from "../../files/index.js";
import { foldTerm, MAX_PROBLEM_LENGTH, type Problem, sidesOf } from "../../solver/index.js";
import { ProblemSyntaxError } from "../error.js";
import { problemAsText } from "../plain/printer.js";
import { parseProblem, type WrittenProblem } from "../problems.js";
import { symbolsOf } from "../symbols.js";
import { headOf, paperArguments } from "./commands.js";
import { Laws, readSystem } from "./equations.js";
import { FlatModule } from "./flat-module.js";
import { isOfPrelude, type Module, type Modules, readModule } from "./module.js";
import { afterGroup, MaudeText, Refusal, type Token } from "./tokens.js";
import { Translator } from "./translate.js";

export interface MaudeCommand {
  /** Its line, and its number on that line if it is not the first: `7`, or `7.2`. */
  readonly label: string;
  placeOf(): Place;
  /** The problem, or why it is refused. `vars` serves only the paper's command, whose names need not be declared. */
  read(vars?: readonly string[]): MaudeProblem | Fault;
}

/** `sum` and `hom` are always set, so that no option can override them. */
export interface MaudeProblem extends WrittenProblem {
  readonly limit?: number;
  readonly kappa?: number;
  /** What the user should know of how the command was read. */
  readonly note?: string;
}

export interface MaudeFile {
  readonly commands: readonly MaudeCommand[];
  /** The number of commands that do not unify, or that stand in loaded files. */
  readonly passedOver: number;
}

export const SYMBOLS_ARE_DECLARED = "--sum, --hom and --vars do not apply: the module says what each symbol is";

const MAX_LENGTH = 2 ** 24;
const MAX_LOADS = 1000;
const MAX_LOAD_DEPTH = 32;

/** `parsed` is sent to workers as JSON, and `JSON.stringify` recurses. */
const MAX_SENT_DEPTH = 500;

const MODULE = /^(?:fmod|mod|fth|th|smod|sth|omod|oth)$/;
/** In the middle of a line, a full stop ends a command only before one of these words. */
const COMMAND =
  /^(?:unify|irredundant|irred|filtered|variant|red|reduce|rew|rewrite|match|xmatch|search|show|set|select|get|parse|load|quit|fmod|mod)$/;

/** Whether a text defines or loads a module. */
export function hasModule(text: string): boolean {
  return /(?:^|\s)(?:fmod|mod|fth|th)\s+\S+\s+is\s|^\s*s?load\s+[^\s=+]+\s*$/m.test(text);
}

/** Loaded files are looked for in `folder`. Throws `InputError` if the file cannot be divided into statements. */
export function readMaude(file: string, text: string, folder: string): MaudeFile {
  const reader = new Reader();
  reader.read(new MaudeText(file, text), folder, 0);
  return reader;
}

export function readMaudeText(path: string): string {
  return readText(path, MAX_LENGTH, "divide it into files that load its modules");
}

class Reader implements MaudeFile {
  readonly commands: MaudeCommand[] = [];
  passedOver = 0;
  /** The module that a command means if it names none. */
  private current: string | undefined;
  /** Commands are read later, with the map as it was at their place. So defining a name again starts a new map. */
  private modules = new Map<string, Module>();
  private readonly loaded = new Set<string>();
  private readonly loading = new Set<string>();
  private loadCount = 0;
  /** Of the module that the last command used. */
  private laws: Laws | undefined;
  private onLine = { line: 0, commands: 0 };

  read(source: MaudeText, folder: string, depth: number): void {
    const { tokens } = source;
    try {
      source.scan();
      for (let at = 0; at < tokens.length && !/^(?:eof|quit|q)$/.test(tokens[at].text); )
        at = this.readItem(source, at, folder, depth);
    } catch (error) {
      throw new InputError([source.faultOf(error)]);
    }
  }

  /** Reads one module or command, and returns the index after it. */
  private readItem(source: MaudeText, at: number, folder: string, depth: number): number {
    const { tokens } = source;
    const first = tokens[at];
    if (first.text === "." || first.text === "Maude>") return at + 1;
    if (MODULE.test(first.text)) {
      const [module, next] = readModule(source, at, this.modules);
      if (this.modules.has(module.name) || isOfPrelude(module.name)) this.modules = new Map(this.modules);
      this.modules.set(module.name, module);
      this.current = module.name;
      return next;
    }
    let next = at + 1;
    if (/^(?:load|sload|in|cd|ls|pwd)$/.test(first.text)) {
      while (tokens[next]?.line === first.line) next++;
      if (/load|in/.test(first.text) && next > at + 1)
        this.load(source.slice(tokens[at + 1], tokens[next - 1]), folder, depth, first);
      return next;
    }
    if (first.text === "view" || first.text === "(") {
      while (first.text === "view" && next < tokens.length && tokens[next - 1].text !== "endv") next++;
      this.passedOver += Number(first.text === "(");
      return first.text === "(" ? afterGroup(tokens, at) : next;
    }
    const [own, end] = source.statementAt(at, (stop, after) => after.line > stop.line || COMMAND.test(after.text));
    this.readCommand(source, own, first, depth > 0);
    return end;
  }

  private readCommand(source: MaudeText, tokens: readonly Token[], first: Token, isLoaded: boolean): void {
    const { kind, length, limit, module: named } = headOf(tokens);
    const runsIntoNext = tokens.some(
      ({ text, line }, index) => index >= length && text === "unify" && tokens[index - 1].line < line,
    );
    if (tokens.length === 0 || runsIntoNext)
      throw new Refusal("this command does not end in a space and a full stop", first);
    if (tokens[0].text === "select") this.current = tokens[1]?.text;
    this.current = named ?? this.current;
    if (isLoaded || kind === "other") {
      this.passedOver++;
      return;
    }
    const [name, known] = [this.current, this.modules];
    const module = this.modules.get(name ?? "");
    const read = (vars?: readonly string[]): MaudeProblem | Fault => {
      try {
        if (kind === "paper") return readPaperCommand(source, tokens.slice(length), module, vars);
        if (module === undefined)
          throw new Refusal(
            name === undefined
              ? "this command has no module above it"
              : `the module ${name} is neither above this command nor loaded; achunify knows none of Maude's built-in modules`,
            first,
          );
        return { ...this.readUnify(module, known, tokens.slice(length), first), limit };
      } catch (error) {
        return source.faultOf(error);
      }
    };
    this.onLine = { line: first.line, commands: this.onLine.line === first.line ? this.onLine.commands + 1 : 1 };
    const label = `${first.line}${this.onLine.commands > 1 ? `.${this.onLine.commands}` : ""}`;
    this.commands.push({ label, placeOf: () => source.placeOf(first), read });
  }

  private readUnify(module: Module, known: Modules, tokens: readonly Token[], command: Token): MaudeProblem {
    if (this.laws?.module.top !== module || this.laws.module.known !== known)
      this.laws = new Laws(new FlatModule(module, known));
    const flat = this.laws.module;
    if (flat.obstacle !== undefined)
      throw new Refusal(`the theory of ${module.name} is not known: ${flat.obstacle}`, command);
    const { parsed, vars, note } = new Translator(readSystem(flat, tokens, command), this.laws).translate();
    return { ...written(problemAsText(parsed), parsed), vars, note };
  }

  /** A missing file is no error, as it may be one of Maude's own. A command that needs its modules is refused later. */
  private load(name: string, folder: string, depth: number, command: Token): void {
    const bare = name.replace(/ \.$/, "").replace(/^"(.*)"$/, "$1");
    const path = [bare, `${bare}.maude`].map((own) => pathFrom(folder, own)).find((own) => statOf(own)?.isFile());
    if (path === undefined) return;
    const real = realpathSync(path);
    if ((command.text === "sload" ? this.loaded : this.loading).has(real)) return;
    if (depth === MAX_LOAD_DEPTH || ++this.loadCount > MAX_LOADS)
      throw new Refusal(`a file may load at most ${MAX_LOADS} others, ${MAX_LOAD_DEPTH} deep`, command);
    this.loaded.add(real);
    this.loading.add(real);
    this.read(new MaudeText(path, readMaudeText(path)), dirname(path), depth + 1);
    this.loading.delete(real);
  }
}

/** `SolEqsACH(PROBLEM, κ)`. The problem may be a constant that an equation of the module defines. */
function readPaperCommand(
  source: MaudeText,
  tokens: readonly Token[],
  module: Module | undefined,
  vars: readonly string[] | undefined,
): MaudeProblem {
  const call = paperArguments(tokens);
  if (call === null) throw new Refusal("expected SolEqsACH(PROBLEM, BOUND)", tokens[0]);
  const { problem: own, kappa } = call;
  const named =
    own.length === 1
      ? module?.equations.find(({ tokens: [, name, sign] }) => name?.text === own[0].text && sign?.text === "=")
      : undefined;
  const [from, parts] = named === undefined ? [source, own] : [named.source, named.tokens.slice(3)];
  if (parts.length < 2) throw new Refusal(`no equation of the module defines ${own[0].text.slice(0, 60)}`, own[0]);
  const problem = from.slice(parts[0], parts[parts.length - 1]);
  try {
    const { theory, equations } = parseProblem({ problem, vars });
    return { ...written(problem, { theory, equations }), kappa };
  } catch (error) {
    throw error instanceof ProblemSyntaxError ? new Refusal(error.message, own[0]) : error;
  }
}

/** A problem that is too deep to send, or too long to accept, is left to the plain parser as text. */
function written(problem: string, parsed: Problem): WrittenProblem {
  const { sum = "+", hom = "h" } = symbolsOf(parsed.theory);
  const depthAbove = (_: unknown, args: number[]): number => 1 + args.reduce((a, b) => Math.max(a, b), 0);
  const isShallow = sidesOf(parsed).every((side) => foldTerm(side, () => 0, depthAbove) <= MAX_SENT_DEPTH);
  return { problem, sum, hom, parsed: isShallow && problem.length <= MAX_PROBLEM_LENGTH ? parsed : undefined };
}
