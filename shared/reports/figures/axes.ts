import { grouped, median } from "../../cases/index.js";
import type { Axis, AxisTick, Point } from "./figure.js";

/** A logarithmic axis cannot show 0, so times are at least a microsecond. */
export function plottedMs(ms: number | null | undefined): number {
  return Math.max(0.001, ms ?? 0);
}

/** An axis for whole numbers. It is logarithmic if they crowd at the low end of a wide range, as 1, 2, 4, …, 64 do. */
export function wholeAxis(label: string, values: readonly number[]): Axis {
  const distinct = [...new Set(values)];
  const [least, most] = rangeOf(distinct);
  if (least > 0 && most >= 30 * least && median(distinct) < most / 5) return logAxis(label, distinct);
  return linearAxis(label, least, most);
}

export function linearAxis(label: string, least: number, most: number): Axis {
  const margin = Math.max(1, most - least) / 30;
  const ticks = stepsBetween(least, most).map((at) => ({ at, text: grouped(at) }));
  return { label, isLog: false, domain: [least - margin, most + margin], ticks };
}

export function timeAxis(label: string, points: readonly Point[]): Axis {
  const barEnds = points.flatMap(({ y, error = 0 }) => [y - error, y + error]);
  return logAxis(label, barEnds);
}

function logAxis(label: string, values: readonly number[]): Axis {
  const [least, most] = rangeOf(values);
  // The last term widens a narrow range to a factor of 4, so that the axis has some ticks.
  const margin = Math.max(1.15, (most / least) ** 0.04, Math.sqrt((4 * least) / most));
  const [low, high] = [least / margin, most * margin];
  const decades = Math.log10(high / low);
  const ticks: AxisTick[] = [];
  for (let exponent = Math.floor(Math.log10(low)); 10 ** exponent <= high; exponent++) {
    for (const digit of decades > 4 ? [1] : decades > 2 ? [1, 3] : [1, 2, 5]) {
      const at = Number(`${digit}e${exponent}`);
      if (at >= low && at <= high) ticks.push({ at, text: at < 1 ? `${at}` : grouped(at) });
    }
  }
  return { label, isLog: true, domain: [low, high], ticks };
}

/** Works on the digits, since a count can exceed the largest double. */
export function log10(count: string): number {
  return Math.log10(Number(count.slice(0, 15))) + Math.max(0, count.length - 15);
}

/** Doubly logarithmic if a few huge counts would flatten the rest. `ceiling` is a place above all the counts. */
export function countAxis(logs: readonly number[]): { axis: Axis; place(log: number): number; ceiling: number } {
  const top = Math.max(1, rangeOf(logs)[1]);
  const isDoubled = top > 20 && median(logs) < top / 5;
  const place = (log: number): number => (isDoubled ? Math.log10(1 + log) : log);
  const spaced = [0, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000];
  const exponents = isDoubled ? spaced.filter((exponent) => exponent <= top) : stepsBetween(0, top);
  const ticks = exponents.map((exponent) => ({
    at: place(exponent),
    ...(exponent < 2 ? { text: `${10 ** exponent}` } : { text: "10", exponent }),
  }));
  const label = isDoubled ? "unifiers (doubly logarithmic)" : "unifiers";
  return {
    axis: { label, isLog: false, domain: [-0.04 * place(top), 1.1 * place(top)], ticks },
    place,
    ceiling: 1.06 * place(top),
  };
}

export function rangeOf(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Up to nine round whole numbers. */
function stepsBetween(least: number, most: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10((most - least) / 8)));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((own) => (most - least) / own <= 8) ?? power;
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => (first + index) * step);
}
