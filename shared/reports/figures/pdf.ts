/** Converts the output of `drawSvg` to PDF. It handles only the SVG elements and attributes that occur there. */

import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import PdfDocument from "pdfkit";
import { FONT_SIZE, type SvgElement } from "./svg.js";

/** PDF's own fonts have no κ. */
const FONT = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");

const POINTS_PER_PIXEL = 0.75;
const ANCHORS: Readonly<Record<string, number>> = { start: 0, middle: 0.5, end: 1 };

export function drawPdf(svg: SvgElement): Promise<Buffer> {
  const size = ["width", "height"].map((name) => POINTS_PER_PIXEL * Number(svg.getAttribute(name)));
  const pdf = new PdfDocument({ size, margin: 0, font: FONT, info: { Creator: "achunify" } });
  pdf.scale(POINTS_PER_PIXEL).fontSize(FONT_SIZE);
  paint(pdf, svg, {});
  pdf.end();
  return buffer(pdf);
}

type Attributes = Readonly<Record<string, string | undefined>>;

function paint(pdf: PDFKit.PDFDocument, element: SvgElement, inherited: Attributes): void {
  const own = Object.fromEntries(Array.from(element.attributes, ({ name, value }) => [name, value]));
  const all: Attributes = { ...inherited, ...own };
  const number = (name: string): number => Number(own[name] ?? 0);
  pdf.save();
  for (const [, kind, text] of (own.transform ?? "").matchAll(/(translate|rotate)\(([^)]*)\)/g)) {
    const [a, b = 0] = text.split(/[ ,]+/).map(Number);
    if (kind === "rotate") pdf.rotate(a);
    else pdf.translate(a, b);
  }
  const tag = element.tagName.toLowerCase();
  if (tag === "text") write(pdf, element.textContent ?? "", Number.parseFloat(own.y ?? "0") * FONT_SIZE, all);
  else if (tag === "path") strokeOrFill(pdf.path(own.d ?? ""), all);
  else if (tag === "circle") strokeOrFill(pdf.circle(number("cx"), number("cy"), number("r")), all);
  else if (tag === "rect") strokeOrFill(pdf.rect(number("x"), number("y"), number("width"), number("height")), all);
  else if (tag === "line")
    strokeOrFill(pdf.moveTo(number("x1"), number("y1")).lineTo(number("x2"), number("y2")), { ...all, fill: "none" });
  else for (const child of element.children) paint(pdf, child, all);
  pdf.restore();
}

function write(pdf: PDFKit.PDFDocument, text: string, baseline: number, attributes: Attributes): void {
  const left = -ANCHORS[attributes["text-anchor"] ?? "start"] * pdf.widthOfString(text);
  pdf.fillColor("black").text(text, left, baseline, { lineBreak: false, baseline: "alphabetic" });
}

function strokeOrFill(pdf: PDFKit.PDFDocument, attributes: Attributes): void {
  const isStroked = (attributes.stroke ?? "none") !== "none";
  const kind = isStroked ? "stroke" : "fill";
  const colour = attributes[kind] === "currentColor" ? "black" : attributes[kind];
  const opacity = Number(attributes[`${kind}-opacity`] ?? 1);
  if (!isStroked) return void pdf.fillOpacity(opacity).fill(colour);
  const dashes = attributes["stroke-dasharray"]?.split(",").map(Number);
  if (dashes !== undefined) pdf.dash(dashes as unknown as number, {});
  pdf
    .lineWidth(Number(attributes["stroke-width"] ?? 1))
    .strokeOpacity(opacity)
    .stroke(colour);
}
