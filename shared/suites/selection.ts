/** `--only`: which ids are run. */

const matchers = new WeakMap<readonly string[], RegExp>();

/** A member of a family is also selected by the id of the family. */
export function isSelected(id: string, patterns: readonly string[] | undefined): boolean {
  if (patterns === undefined) return true;
  const matcher = matchers.get(patterns) ?? new RegExp(`^(?:${patterns.map(sourceOf).join("|")})$`, "su");
  matchers.set(patterns, matcher);
  return matcher.test(id) || (id.endsWith("]") && matcher.test(id.slice(0, id.lastIndexOf("["))));
}

/** Turns a glob into a regular expression. Ids have brackets too, so `[1-3]` matches a digit or the text "[1-3]". */
function sourceOf(pattern: string): string {
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return pattern.replace(
    /\*+|\?|\[((?:\d-\d|[a-z]-[a-z]|[A-Z]-[A-Z]|\w)+)\]|\{([^{}*?]*,[^{}*?]*)\}|./gsu,
    (token, set?: string, choices?: string) => {
      if (set !== undefined)
        return `(?:[${set.replace(/(.)-(.)/g, (range, a, b) => (a <= b ? range : `${b}-${a}`))}]|${literal(token)})`;
      if (choices !== undefined) return `(?:${choices.split(",").map(literal).join("|")})`;
      return token.startsWith("*") ? ".*" : token === "?" ? "." : literal(token);
    },
  );
}
