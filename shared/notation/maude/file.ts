/** A Maude file: its modules, those that it loads, and a problem for each command that unifies. */

import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Fault, InputError, type Place, readText, statOf } from "../../files/index.js";
import { ProblemSyntaxError } from "../error.js";
import { parseProblem } from "../problems.js";
import { Laws, readSystem } from "./equations.js";
import { isOfPrelude, type Module, readModule } from "./module.js";
import { Theory } from "./theory.js";
import { afterGroup, MaudeText, Refusal, type Token } from "./tokens.js";
import { type Translation, translate } from "./translate.js";
import { rolesIn } from "./within-ach.js";

export interface MaudeCommand {
  /** Its line, and its number on that line if it is not the first. */
  readonly label: string;
  placeOf(): Place;
  /** The problem, or why it is refused. */
  read(): MaudeProblem | Fault;
}

export interface MaudeProblem extends Omit<Translation, "vars"> {
  readonly vars?: readonly string[];
  readonly limit?: number;
  readonly kappa?: number;
}

export interface MaudeFile {
  readonly commands: readonly MaudeCommand[];
  /** Commands that do not unify, and those of loaded files. */
  readonly passedOver: number;
}

export const SYMBOLS_ARE_DECLARED = "--sum, --hom and --vars do not apply: the module says what each symbol is";

const MAX_LENGTH = 2 ** 24;
const MAX_LOADS = 1000;
const MAX_LOAD_DEPTH = 32;

const MODULE = /^(?:fmod|mod|fth|th|smod|sth|omod|oth)$/;
const UNIFY = /^(?:(?:irredundant|irred|filtered|variant|debug) )*unify /;
const COMMAND =
  /^(?:unify|irredundant|irred|filtered|variant|red|reduce|rew|rewrite|match|xmatch|search|show|set|select|get|parse|load|quit|fmod|mod)$/;

/** Whether a text is more than a command alone. */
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
  private current: string | undefined;
  /** A command keeps the map of its time, so a name that changes its meaning starts a new one. */
  private modules = new Map<string, Module>();
  private readonly loaded = new Set<string>();
  private readonly loading = new Set<string>();
  private loadCount = 0;
  private lastTheory: { readonly theory: Theory; readonly laws: Laws } | undefined;
  private onLine = { line: 0, commands: 0 };

  read(source: MaudeText, folder: string, depth: number): void {
    const { tokens } = source;
    try {
      source.scan();
      for (let at = 0; at < tokens.length && !/^(?:eof|quit|q)$/.test(tokens[at].text); )
        at = this.readItem(source, at, folder, depth);
    } catch (error) {
      throw error instanceof Refusal
        ? new InputError([{ ...source.placeOf(error.token), message: error.message }])
        : error;
    }
  }

  /** Returns the place after it. */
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
    const statement = source.statementAt(at, (stop, after) => after.line > stop.line || COMMAND.test(after.text));
    if (statement === null) throw new Refusal("this command does not end in a space and a full stop", first);
    this.readCommand(source, statement[0], depth > 0);
    return statement[1];
  }

  private readCommand(source: MaudeText, tokens: readonly Token[], isLoaded: boolean): void {
    const words = tokens.slice(0, 12).map(({ text }) => text);
    const opening = UNIFY.exec(`${words.join(" ")} `)?.[0]
      .split(" ")
      .slice(1).length;
    let at = opening ?? 1;
    const limit =
      words[at] === "[" && /^\d+$/.test(words[at + 1]) && words[at + 2] === "]" ? Number(words[at + 1]) : undefined;
    if (limit !== undefined) at += 3;
    if (words[0] === "select") this.current = words[1];
    if (words[at] === "in" && words[at + 2] === ":") {
      this.current = words[at + 1];
      at += 3;
    }
    const isOfPaper = /^red(?:uce)?$/.test(words[0]) && words[at] === "SolEqsACH";
    const swallowed = tokens.find(
      ({ text, line }, index) => index >= at && text === "unify" && tokens[index - 1].line < line,
    );
    if (swallowed !== undefined) throw new Refusal("this command does not end in a space and a full stop", tokens[0]);
    if (isLoaded || (opening === undefined && !isOfPaper)) {
      this.passedOver++;
      return;
    }
    const [first, name, known] = [tokens[0], this.current, this.modules];
    const module = this.modules.get(name ?? "");
    const read = (): MaudeProblem | Fault => {
      try {
        if (isOfPaper) return ofPaper(source, tokens.slice(at), module);
        if (module === undefined)
          throw new Refusal(
            name === undefined
              ? "this command has no module above it"
              : `the module ${name} is neither above this command nor loaded; achunify knows none of Maude's built-in modules`,
            first,
          );
        return { ...this.translated(module, known, tokens.slice(at), first), limit };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { ...source.placeOf(error.token), message: error.message };
      }
    };
    this.onLine = { line: first.line, commands: this.onLine.line === first.line ? this.onLine.commands + 1 : 1 };
    const label = `${first.line}${this.onLine.commands > 1 ? `.${this.onLine.commands}` : ""}`;
    this.commands.push({ label, placeOf: () => source.placeOf(first), read });
  }

  private translated(module: Module, known: Theory["known"], tokens: readonly Token[], command: Token): Translation {
    if (this.lastTheory?.theory.module !== module || this.lastTheory.theory.known !== known) {
      const theory = new Theory(module, known);
      this.lastTheory = { theory, laws: new Laws(theory) };
    }
    const { theory, laws } = this.lastTheory;
    if (theory.obstacle !== undefined)
      throw new Refusal(`the theory of ${module.name} is not known: ${theory.obstacle}`, command);
    const system = readSystem(theory, tokens, command);
    return translate(system, rolesIn(system, theory, laws));
  }

  /** A file that is not there may be one of Maude's own. Whatever needs its modules is then refused. */
  private load(name: string, folder: string, depth: number, command: Token): void {
    const bare = name.replace(/ \.$/, "").replace(/^"(.*)"$/, "$1");
    const path = [bare, `${bare}.maude`]
      .map((own) => (isAbsolute(own) ? own : join(folder, own)))
      .find((own) => statOf(own)?.isFile());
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
function ofPaper(source: MaudeText, tokens: readonly Token[], module: Module | undefined): MaudeProblem {
  const [comma, bound, bracket] = tokens.slice(-3).map(({ text }) => text);
  const own = tokens.slice(2, -3);
  if (own.length === 0 || comma !== "," || !/^\d{1,6}$/.test(bound) || bracket !== ")")
    throw new Refusal("expected SolEqsACH(PROBLEM, BOUND)", tokens[0]);
  const named =
    own.length === 1
      ? module?.equations.find(({ tokens: [, name, sign] }) => name?.text === own[0].text && sign?.text === "=")
      : undefined;
  const [from, parts] = named === undefined ? [source, own] : [named.source, named.tokens.slice(3)];
  if (parts.length < 2) throw new Refusal(`no equation of the module defines ${own[0].text.slice(0, 60)}`, own[0]);
  const problem = from.slice(parts[0], parts[parts.length - 1]);
  try {
    parseProblem({ problem });
  } catch (error) {
    throw error instanceof ProblemSyntaxError ? new Refusal(error.message, own[0]) : error;
  }
  return { problem, kappa: Number(bound), note: undefined };
}
