import { createRequire } from "node:module";
import type { Document, Scalar } from "yaml";
import { type Fault, type Place, placeIn } from "../files/index.js";
import { keyAsSpelled } from "./objects.js";
import { fitsIn, MAX_DEPTH } from "./plain-data.js";
import type { RawEntry, Spot } from "./raw-entry.js";

type Path = readonly (string | number)[];

/** How often the aliases of one anchor may be used, with those inside them multiplied out. */
const MAX_ALIAS_COUNT = 10_000;

/** In characters, with every alias written out. */
const MAX_EXPANDED_LENGTH = 2 ** 26;

const TOO_DEEP = `lists and maps may nest at most ${MAX_DEPTH} deep`;

const ADVICE: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "indent with spaces",
  DUPLICATE_KEY: "keep one of the two",
  MULTIPLE_DOCS: "remove this ---, or move what follows to a file of its own and include that",
  BAD_DQ_ESCAPE: "in double quotes a backslash must be doubled; single quotes keep LaTeX as it is",
};
const QUOTING_ADVICE =
  "check the indentation, and quote a problem that has ': ' in it or begins with a bracket or quote";

/** What editors and chat windows leave in a file. The parser's own errors do not name these marks. */
const STRAY_MARKS: readonly (readonly [pattern: RegExp, message: string, hint: string])[] = [
  [/^```/m, "this is a Markdown fence", "remove the lines that begin with ```"],
  [/^[ \t]*\/[/*]/m, "neither YAML nor JSON has this kind of comment", "a comment begins with #"],
  [/[\u00a0\u202f\u3000](?<=(?:^ {0,80}-?|:).)/m, "this is a no-break space", "use plain spaces for layout"],
];

/** Loaded on demand: it is slow to load, and a JSON Lines file without faults does not need it. */
const loadYaml = (): typeof import("yaml") => createRequire(import.meta.url)("yaml");

/** A YAML text in which every value has a place. JSON is read as the YAML that it is. */
export class YamlSource {
  private parsed: Document | undefined;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly firstLine = 1,
  ) {}

  /** The value of the text, or undefined once its first fault has been reported. */
  read(onFault: (fault: Fault) => void): unknown {
    const fault = this.syntaxFault() ?? this.prepare();
    if (fault !== undefined) return void onFault(fault);
    let message = `aliases may expand to ${MAX_ALIAS_COUNT} copies, ${MAX_EXPANDED_LENGTH} characters and ${MAX_DEPTH} levels at most`;
    try {
      const value: unknown = this.document.toJS({ maxAliasCount: MAX_ALIAS_COUNT });
      if (fitsIn(value, MAX_EXPANDED_LENGTH)) return value;
    } catch (error) {
      if (!/excessive alias/i.test(`${error}`)) message = (error as Error).message;
    }
    const firstAlias = Math.max(0, this.text.search(/(?<=[\s[{,])\*/));
    onFault({
      ...this.placeAt(firstAlias),
      message,
      hint: "a value that begins with * is an alias, unless it is quoted",
    });
    return undefined;
  }

  /** Pairs the value at a path with the places of its keys, however they are spelled. */
  entryAt(path: Path, value: unknown): RawEntry {
    return { value, placeOf: (key, spot) => this.placeOf(path.concat(keyAsSpelled(value, key) ?? []), spot) };
  }

  /** The place of the node at the path, or else of its nearest ancestor. */
  placeOf(path: Path, spot: Spot = "key"): Place {
    const yaml = loadYaml();
    for (const steps = [...path]; steps.length > 0; steps.pop()) {
      const parent = this.document.getIn(steps.slice(0, -1), true);
      const pair = yaml.isMap(parent) ? parent.items.find(({ key }) => String(key) === steps.at(-1)) : undefined;
      const node = pair === undefined ? this.document.getIn(steps, true) : spot === "key" ? pair.key : pair.value;
      if (typeof spot === "number" && yaml.isScalar(node)) return this.placeAt(this.offsetIn(node, spot));
      if (yaml.isNode(node) && node.range) return this.placeAt(node.range[0]);
    }
    return this.placeAt(this.document.contents?.range?.[0] ?? 0);
  }

  /** Whether the node at the path is a list in square brackets that has two unquoted texts in a row. */
  isBareFlowList(path: Path): boolean {
    const yaml = loadYaml();
    const list = this.document.getIn(path, true);
    const isBare = (node: unknown): boolean => yaml.isScalar(node) && node.type === "PLAIN";
    return (
      yaml.isSeq(list) &&
      list.flow === true &&
      list.items.some((item, index) => isBare(item) && isBare(list.items[index + 1]))
    );
  }

  private get document(): Document {
    // At the level "silent" it would drop a second document without an error.
    this.parsed ??= loadYaml().parseDocument(this.text, { prettyErrors: false, merge: true, logLevel: "error" });
    return this.parsed;
  }

  /** Only the parser's first error is reported, since the others mostly follow from it. */
  private syntaxFault(): Fault | undefined {
    const [error] = [...this.document.errors, ...this.document.warnings.filter(({ code }) => /^TAG/.test(code))];
    if (error === undefined) return undefined;
    for (const [pattern, message, hint] of STRAY_MARKS) {
      const offset = this.text.search(pattern);
      if (offset >= 0) return { ...this.placeAt(offset), message, hint };
    }
    const place = this.placeAt(error.pos[0]);
    if (error.code === "RESOURCE_EXHAUSTION") return { ...place, message: TOO_DEEP };
    return { ...place, message: error.message.split(";")[0], hint: ADVICE[error.code] ?? QUOTING_ADVICE };
  }

  /** Refuses cycles and deep nesting. Turns ids such as 007 or 1.10, and integers past 2^53, into strings to keep their digits. */
  private prepare(): Fault | undefined {
    const yaml = loadYaml();
    let fault: Fault | undefined;
    const refuse = (offset = 0, message: string): symbol => {
      fault = { ...this.placeAt(offset), message };
      return yaml.visit.BREAK;
    };
    const isNamed = (node: unknown, name: string): boolean =>
      yaml.isPair(node) && String(node.key).toLowerCase() === name;
    yaml.visit(this.document, {
      Alias: (_, alias, ancestors) =>
        ancestors.some((node) => yaml.isNode(node) && node.anchor === alias.source)
          ? refuse(alias.range?.[0], "an alias may not stand inside its own anchor")
          : undefined,
      Collection: (_, { range }, ancestors) =>
        ancestors.filter(yaml.isCollection).length < MAX_DEPTH ? undefined : refuse(range?.[0], TOO_DEEP),
      Scalar(role, scalar, ancestors) {
        if (typeof scalar.value !== "number" || scalar.source === undefined) return;
        const isId =
          role === "value" && isNamed(ancestors.at(-1), "id") && !ancestors.some((node) => isNamed(node, "meta"));
        if (isId || (/^-?\d+$/.test(scalar.source) && !Number.isSafeInteger(scalar.value)))
          scalar.value = scalar.source;
      },
    });
    return fault;
  }

  /** Maps an offset in a string to its source. YAML folds lines, so only characters other than white space are counted. */
  private offsetIn({ value, type, range }: Scalar, offset: number): number {
    const [start = 0, end = 0] = range ?? [];
    const isQuoted = type === "QUOTE_DOUBLE" || type === "QUOTE_SINGLE";
    const from = type?.startsWith("BLOCK") ? this.text.indexOf("\n", start) : start + (isQuoted ? 1 : 0);
    const unit = type === "QUOTE_DOUBLE" ? /\\u[\da-f]{4}|\\.|\S/gis : type === "QUOTE_SINGLE" ? /''|\S/g : /\S/g;
    const text = String(value);
    let left = text.slice(0, offset).replace(/\s/g, "").length;
    const isAtSpace = !/\S/.test(text[offset] ?? " ");
    for (const { 0: source, index } of this.text.slice(from, end).matchAll(unit)) {
      if (/^\\(?:[nrt\s]|u00a0)/i.test(source)) continue;
      if (left === 1 && isAtSpace) return from + index + source.length;
      if (left-- === 0) return from + index;
    }
    return start;
  }

  private placeAt(offset: number): Place {
    return placeIn(this.file, this.text, offset, this.firstLine);
  }
}
