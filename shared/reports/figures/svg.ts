import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { type Axis, type AxisTick, type Figure, markInterval, type Point, type Series } from "./figure.js";

/** As much of the DOM as is used here. */
export interface SvgElement {
  readonly tagName: string;
  readonly attributes: Iterable<{ readonly name: string; readonly value: string }>;
  readonly children: Iterable<SvgElement>;
  readonly textContent: string | null;
  readonly outerHTML: string;
  getAttribute(name: string): string | null;
}

export const FONT_SIZE = 11;

const WIDTH = 540;
const AREA_HEIGHT = 250;
const MARGIN = { top: 10, right: 20, bottom: 42 };

/** At least the average width of a letter in DejaVu Sans. */
const LETTER_WIDTH = 6.7;
const LEGEND_ROW = 17;
const SAMPLE_WIDTH = 26;

/** The SVG contains its legend and needs no style sheet, so it can be saved as a file. */
export function drawSvg(figure: Figure): SvgElement {
  const { document } = parseHTML("<html></html>");
  const { x, y, series } = figure;
  const marginLeft =
    (y.label === "" ? 14 : 34) + LETTER_WIDTH * Math.max(3, ...y.ticks.map((tick) => textOf(tick).length));
  const areaEnd = MARGIN.top + (figure.height ?? AREA_HEIGHT) + MARGIN.bottom;
  const legend = legendOf(series, Math.min(marginLeft, 60));
  const height = areaEnd + legend.height;
  const frame = { document, width: WIDTH, height };
  const svg = Plot.plot({
    ...frame,
    marginLeft,
    marginTop: MARGIN.top,
    marginRight: MARGIN.right,
    marginBottom: MARGIN.bottom + legend.height,
    x: { ...scaleOf(x), labelOffset: 34 },
    y: scaleOf(y),
    marks: [Plot.frame({ strokeOpacity: 0.6 }), ...series.flatMap(marksOf)],
  });
  const inPixels = { type: "identity", axis: null } as const;
  const key = Plot.plot({ ...frame, margin: 0, x: inPixels, y: inPixels, marks: legend.marksFrom(areaEnd) });
  svg.append(...key.children);
  for (const style of svg.querySelectorAll("style")) style.remove();
  svg.removeAttribute("class");
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    color: "#000",
    "font-size": `${FONT_SIZE}`,
    "font-family": "DejaVu Sans, Verdana, sans-serif",
    role: "img",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.prepend(
    Object.assign(document.createElementNS(attributes.xmlns, "desc"), {
      textContent: `${figure.title}. ${figure.note}`,
    }),
  );
  return svg;
}

/** HTML's name for a no-break space is unknown to XML. */
export function svgText(svg: SvgElement): string {
  return svg.outerHTML.replaceAll("&nbsp;", "&#160;");
}

function scaleOf({ label, isLog, domain, ticks }: Axis): Plot.ScaleOptions {
  const texts = new Map(ticks.map((tick) => [tick.at, textOf(tick)]));
  return {
    type: isLog ? "log" : "linear",
    domain,
    ticks: [...texts.keys()],
    tickFormat: (at: number) => texts.get(at),
    grid: label !== "",
    label: label || null,
    labelAnchor: "center",
    labelArrow: "none",
  };
}

function textOf({ text, exponent }: AxisTick): string {
  return text + `${exponent ?? ""}`.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
}

function marksOf(series: Series): Plot.Markish[] {
  const { colour, width, dashes, mark } = series.style;
  const points = series.paths.flat();
  const interval = markInterval(series);
  const line = {
    x: "x",
    y: "y",
    stroke: colour,
    strokeWidth: width,
    strokeDasharray: dashes.join() || undefined,
    strokeLinecap: "butt",
  };
  const paint =
    mark === "times"
      ? { stroke: colour, strokeWidth: 1.5, r: 4 }
      : { fill: colour, r: 3, fillOpacity: points.length > 100 && width === 0 ? 0.5 : 1 };
  const bars = points.filter(({ error }) => error !== undefined);
  return [
    width === 0 ? null : series.paths.map((path) => Plot.line(path, line)),
    Plot.ruleX(bars, { x: "x", y1: ({ y, error }) => y - error, y2: ({ y, error }) => y + error, stroke: colour }),
    mark &&
      Plot.dot(
        points.filter((_, index) => index % interval === 0),
        { x: "x", y: "y", symbol: mark, ...paint },
      ),
  ];
}

/** The entries flow in rows under the plot. */
function legendOf(all: readonly Series[], left: number): { height: number; marksFrom(top: number): Plot.Markish[] } {
  let [x, row] = [left, 0];
  const entries = all.flatMap(({ name, style }) => {
    if (name === null) return [];
    const width = SAMPLE_WIDTH + 18 + LETTER_WIDTH * name.length;
    if (x > left && x + width > WIDTH) [x, row] = [left, row + 1];
    x += width;
    return [{ name, style, x: x - width, row }];
  });
  return {
    height: LEGEND_ROW * (row + 1) + 4,
    marksFrom: (top) =>
      entries.flatMap(({ name, style, x, row }) => {
        const at = (offset: number): Point => ({ x: x + offset, y: top + LEGEND_ROW * (row + 0.5) });
        return [
          ...marksOf({ name, style: { ...style, mark: null }, paths: [[at(0), at(SAMPLE_WIDTH)]] }),
          ...marksOf({ name, style: { ...style, width: 0 }, paths: [[at(SAMPLE_WIDTH / 2)]] }),
          Plot.text([at(SAMPLE_WIDTH + 5)], { x: "x", y: "y", text: () => name, textAnchor: "start" }),
        ];
      }),
  };
}
