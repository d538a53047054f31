/** How `solve` prints, in each of its formats. */
import { conclusion, counted, duration, type Row } from "../../shared/cases/index.js";
import {
  LATEX_CLOSING,
  LATEX_OPENING,
  latexLine,
  latexMath,
  latexProse,
  latexStep,
  type Problem,
  TextTrace,
  type TraceEvent,
  type UnifierFormat,
} from "../../shared/solver/index.js";
import { print, writeOut } from "./streams.js";

export interface Presenter {
  /** The format in which it wants the lines of unifiers. */
  readonly format: UnifierFormat;
  begin(problem: Problem): void;
  event(event: TraceEvent): void;
  unifiers(lines: Uint8Array): void;
  row(row: Row): void;
  end(): void;
}

export type SolveFormat = keyof typeof PRESENTERS;

const tree = new TextTrace();

export const PRESENTERS = {
  text: {
    format: "text",
    begin: (problem) => print(`# ${readingOf(problem, (names) => names)}`),
    event: (event) => print(tree.line(event)),
    unifiers: writeOut,
    row: (row) => print(`# ${summaryOf(row)}`),
    end() {},
  },
  jsonl: {
    format: "jsonl",
    begin() {},
    event: (event) => print(JSON.stringify(event)),
    unifiers: writeOut,
    row: (row) => print(JSON.stringify(row)),
    end() {},
  },
  latex: {
    format: "text",
    begin: (problem) => print(`${LATEX_OPENING}\n${latexStep(0, "Names", readingOf(problem, latexMath))}`),
    event: (event) => print(latexLine(event)),
    unifiers(lines) {
      const texts = new TextDecoder().decode(lines).trimEnd().split("\n");
      print(texts.map((text) => latexStep(0, "Unifier", latexMath(text.replaceAll(" = ", " ↦ ")))).join("\n"));
    },
    row: (row) => print(latexStep(0, "Answer", latexProse(summaryOf(row)))),
    end: () => print(LATEX_CLOSING),
  },
} satisfies Record<string, Presenter>;

function readingOf({ signature }: Problem, set: (names: string) => string): string {
  const { variables, constants, functions } = signature.names();
  const listed = (names: string[]): string => (names.length === 0 ? "none" : set(names.join(", ")));
  const parts = [`variables: ${listed(variables)}`, `constants: ${listed(constants)}`];
  return parts.concat(functions.length === 0 ? [] : `free symbols: ${listed(functions)}`).join("; ");
}

function summaryOf(row: Row): string {
  const { candidates, derivedFrom, samplesMs, cpuMs, spreadMs } = row;
  const found =
    candidates && derivedFrom === undefined
      ? ` (the rules found ${counted(candidates, "unifier")} before minimising)`
      : "";
  const time = samplesMs
    ? `; median of ${samplesMs.length}: ${duration(cpuMs ?? 0)}, spread ${duration(spreadMs ?? 0)}`
    : "";
  return conclusion(row) + found + time;
}
