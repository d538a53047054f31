import { duration, grouped } from "../../shared/cases/index.js";
import type { ScheduledRun } from "../scheduler/index.js";

const [WIDTH, HEIGHT, MARGIN] = [180, 36, 4];

/** Two small plots of a schedule's history: the cases answered, and the solver time. The runs come newest first. */
export function trendOf(runs: readonly ScheduledRun[]): string {
  const totals = runs.flatMap((run) => run.totals ?? []).reverse();
  if (totals.length < 2) return "";
  const answered = totals.map((total) => total.answered);
  const times = totals.map((total) => total.cpuMs);
  const plots = sparkline("Cases answered", answered, grouped) + sparkline("Solver time", times, duration);
  return `<p class="trend">${plots}<span class="quiet">over ${totals.length} runs; the axes start at 0</span></p>`;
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
