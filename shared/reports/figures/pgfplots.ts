import { latexText } from "../formats/latex-text.js";
import { type Axis, type AxisTick, type Figure, type Mark, markInterval, type Point, type Series } from "./figure.js";

const MARKS: Readonly<Record<Mark, string>> = {
  circle: "*",
  square: "square*",
  triangle: "triangle*",
  diamond: "diamond*",
  star: "pentagon*",
  times: "x",
};

const POINTS_PER_PIXEL = 0.6;

/** A `tikzpicture`, for `\input`. */
export function pgfplots({ title, note, x, y, series, height }: Figure): string {
  const named = series.filter(({ name }) => name !== null);
  const hasLongNames = named.some(({ name }) => (name ?? "").length > 22);
  const options = [
    `scale only axis, width=${height === undefined ? 0.8 : 0.65}\\linewidth, height=${height === undefined ? "0.45\\linewidth" : `${0.75 * height}pt`}`,
    axisOptions("x", x),
    axisOptions("y", y),
    "grid style={black!10}, scaled ticks=false, tick label style={font=\\small}, label style={font=\\small}",
    `legend columns=${hasLongNames ? 2 : 3}, legend cell align=left`,
    "legend style={at={(0.5,0)}, yshift=-32pt, anchor=north, draw=none, font=\\small, /tikz/every even column/.append style={column sep=8pt}}",
  ];
  return [
    `% ${title}. ${note}`.trimEnd(),
    "% Needs \\usepackage{pgfplots} \\pgfplotsset{compat=1.16}",
    "\\begin{tikzpicture}",
    `\\begin{axis}[\n${options.map((option) => `  ${option},\n`).join("")}]`,
    ...series.flatMap((own) => own.paths.filter((path) => path.length > 0).map((path) => plotOf(own, path))),
    ...named.map((own) => `\\addlegendimage{${styleOf(own)}}\\addlegendentry{{${latexText(own.name ?? "")}}}`),
    "\\end{axis}",
    "\\end{tikzpicture}\n",
  ].join("\n");
}

function axisOptions(name: "x" | "y", { label, isLog, domain, ticks }: Axis): string {
  const textOf = ({ text, exponent }: AxisTick): string =>
    exponent === undefined ? `{${latexText(text)}}` : `{$10^{${exponent}}$}`;
  return [
    `${name}label={${latexText(label)}}${isLog ? `, ${name}mode=log` : ""}${label === "" ? "" : `, ${name}majorgrids`}`,
    `${name}min=${rounded(domain[0])}, ${name}max=${rounded(domain[1])}`,
    `${name}tick={${ticks.map(({ at }) => rounded(at))}}`,
    `${name}ticklabels={${ticks.map(textOf)}}`,
  ].join(",\n  ");
}

function plotOf(series: Series, path: readonly Point[]): string {
  const hasBars = path.some(({ error }) => error !== undefined);
  const bars = hasBars ? ", error bars/.cd, y dir=both, y explicit, error bar style={solid}" : "";
  const points = path.map(
    ({ x, y, error = 0 }) => `(${rounded(x)},${rounded(y)})${hasBars ? ` +- (0,${rounded(error)})` : ""}`,
  );
  return `\\addplot[${styleOf(series)}, mark repeat=${markInterval(series)}, forget plot${bars}] coordinates {\n  ${points.join("\n  ")}\n};`;
}

function styleOf({ style: { colour, width, dashes, mark } }: Series): string {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  const length = (pixels: number): string => `${rounded(POINTS_PER_PIXEL * pixels)}pt`;
  return [
    `color={rgb,255:red,${red};green,${green};blue,${blue}}`,
    width === 0 ? "only marks" : `line width=${length(width)}`,
    dashes.length > 0 &&
      `dash pattern=${dashes.map((dash, index) => `${index % 2 === 0 ? "on" : "off"} ${length(dash)}`).join(" ")}`,
    mark === null
      ? "no marks"
      : `mark=${MARKS[mark]}, mark size=${mark === "circle" || mark === "square" ? 1.5 : 2.2}pt, mark options={solid}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function rounded(value: number): string {
  return `${Number(value.toPrecision(6))}`;
}
