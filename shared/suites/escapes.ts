/** In JSON and in double-quoted YAML, a LaTeX command with one backslash begins with a control character. */
const SWALLOWED = /\t(?:au|heta|imes|ext)|\r(?:ho|ight)|[\b](?:eta|egin|ig)|(?<=[ (])\nu(?![\w'])/;

/** Why the problem may not be the one that was typed. */
export function swallowedCommand(problem: string): string | undefined {
  const found = SWALLOWED.exec(problem);
  if (found === null) return undefined;
  const command = JSON.stringify(found[0]).slice(1, -1);
  return `${command.slice(0, 2)} is an escape in double quotes: for LaTeX's ${command}, double the backslash`;
}
