import { duration, grouped } from "../../shared/cases/index.js";
import type { Tick } from "../../shared/protocol/index.js";

const [WIDTH, HEIGHT, MARGIN] = [180, 36, 4];

/** How the answers and the solver time of a schedule have gone. The ticks are newest first. */
export function trendOf(ticks: readonly Tick[]): string {
  const totals = ticks.flatMap((tick) => tick.totals ?? []).reverse();
  if (totals.length < 2) return "";
  const answered = sparkline(
    "Cases answered",
    totals.map((own) => own.answered),
    grouped,
  );
  const times = sparkline(
    "Solver time",
    totals.map((own) => own.cpuMs),
    duration,
  );
  return `<p class="trend">${answered}${times}<span class="quiet">over ${totals.length} runs, from a floor of 0</span></p>`;
}

function sparkline(name: string, values: readonly number[], write: (value: number) => string): string {
  const most = Math.max(...values) || 1;
  const points = values.map((value, index) => [
    (MARGIN + (index * (WIDTH - 2 * MARGIN)) / (values.length - 1)).toFixed(1),
    (HEIGHT - MARGIN - (value * (HEIGHT - 2 * MARGIN)) / most).toFixed(1),
  ]);
  const [x, y] = points[points.length - 1];
  const change = `${write(values[0])} → ${write(values[values.length - 1])}`;
  return `<span>${name} <svg width="${WIDTH}" height="${HEIGHT}" role="img" aria-label="${name}: ${change}" fill="currentColor">
<polyline points="${points.join(" ")}" fill="none" stroke="currentColor"/><circle cx="${x}" cy="${y}" r="2.5"/></svg> ${change}</span>`;
}
