import { basename } from "node:path";
import escapeHtml from "escape-html";
import { duration, grouped } from "../../shared/cases/index.js";
import type { ClusterStatus, Heartbeat, RunStatus, Schedule } from "../../shared/protocol/index.js";
import { hasResults, type ScheduledRun } from "../scheduler/index.js";
import { trendOf } from "./trend.js";

export interface History {
  readonly schedule: Schedule;
  /** The latest runs, newest first. */
  readonly runs: readonly ScheduledRun[];
  /** The folder that the next run will be compared with. */
  readonly baseline: string | undefined;
}

const RUNS_LISTED = 15;

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
header { display: flex; flex-wrap: wrap; gap: 0 1.5rem; align-items: baseline; }
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 2rem 0 .5rem; font-size: 1.1rem; }
nav { margin-left: auto; display: flex; gap: 1rem; }
section { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem 1rem .4rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid #8884; }
th, .quiet { font-weight: normal; color: light-dark(#555, #aaa); }
progress { width: 9rem; margin-right: .5rem; }
.trend, .trend > span { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem; }
.trend { column-gap: 2rem; }
.trend svg { background: #8881; }
code, td:has(progress) { white-space: nowrap; }
.bad { color: light-dark(#b00020, #ff8a80); }`;

/** Refreshes the page every two seconds, unless the reader is selecting text or has opened a run's output. */
const SCRIPT = `
setInterval(async () => {
  if (!getSelection().isCollapsed || document.querySelector("details[open]")) return;
  const main = document.querySelector("main");
  try {
    const html = await (await fetch(location.origin + location.pathname)).text();
    main.replaceWith(new DOMParser().parseFromString(html, "text/html").querySelector("main"));
  } catch {
    main.innerHTML = '<p class="bad">The server does not answer.</p>';
  }
}, 2000);`;

/** The states that need more words than their name. */
const STATES: Partial<Record<RunStatus["state"], string>> = {
  held: "held until a producer collects its results",
  waiting: "waiting for its producer",
  damaged: '<span class="bad">damaged; resume submits it again</span>',
};

/** The page shows `content`, or the error that kept it from being read. */
export function renderPage(address: string, content: readonly [ClusterStatus, readonly History[]] | Error): string {
  const main = content instanceof Error ? bad(content.message) : mainOf(...content);
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>achunify</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<header><h1>achunify</h1><code class="quiet">${escapeHtml(address)}</code>
<nav><a href="/queues">Queue</a><a href="/metrics">Metrics</a><a href="/status.json">JSON</a></nav></header>
<main>${main}</main><script>${SCRIPT}</script></html>`;
}

function mainOf({ trouble: writeError, runs, workers }: ClusterStatus, histories: readonly History[]): string {
  return bad(writeError) + runsOf(runs) + workersOf(workers) + histories.map(historyOf).join("");
}

function bad(message: string | null): string {
  return message === null ? "" : `<div class="bad">${escapeHtml(message)}</div>`;
}

function runsOf(runs: readonly RunStatus[]): string {
  const rows = runs.map((run) => [
    `<code>${escapeHtml(run.id)}</code>`,
    escapeHtml(run.name),
    (STATES[run.state] ?? run.state) + bad(run.stall),
    `<progress value="${run.solved}" max="${run.cases}"></progress>${number(run.solved)} of ${number(run.cases)}`,
    number(run.pendingJobs),
    `${number(run.cpuMs / 1000)} s`,
    run.followed ? "collecting" : `none; expires in ${number(run.expiresInMs / 3_600_000)} h`,
  ]);
  const titles = ["Run", "Name", "State", "Cases solved", "Jobs", "Solver time", "Producer"];
  return section("Runs", titles, rows, "None. A run leaves Redis once it is collected.");
}

function workersOf(workers: readonly Heartbeat[]): string {
  const rows = workers.map((worker) => [
    `<code>${escapeHtml(worker.name)}</code>`,
    worker.fault === null
      ? `${worker.busy} of ${worker.slots}`
      : `<span class="bad">${escapeHtml(worker.fault)}</span>`,
    number(worker.jobs),
    `${escapeHtml(worker.version)}, protocol ${worker.protocol}`,
    escapeHtml(worker.startedAt.slice(0, 16).replace("T", " ")),
  ]);
  const titles = ["Worker", "Busy", "Jobs done", "Version", "Since (UTC)"];
  return section("Workers", titles, rows, "None. Start one with <code>achunify worker --redis URL</code>.");
}

function historyOf({ schedule, runs, baseline }: History): string {
  const { name, cron, tz, next, out } = schedule;
  const rows = runs.slice(0, RUNS_LISTED).map((run) => {
    const { folder, verdict, summary, totals } = run;
    const link = (kind: string): string => `<a href="/schedules/${name}/${basename(folder)}/${kind}">${kind}</a>`;
    return [
      `<code>${escapeHtml(basename(folder))}</code>${folder === baseline ? ' <span class="quiet">baseline</span>' : ""}`,
      verdict !== "good" && verdict !== "unfinished" ? `<span class="bad">${verdict}</span>` : verdict,
      totals === undefined ? "" : `${number(totals.answered)} of ${number(totals.cases)}`,
      totals === undefined ? "" : duration(totals.cpuMs),
      hasResults(run) ? `${link("report")} · ${link("changes")}` : "",
      summary === "" ? "" : `<details><summary>Output</summary><pre>${escapeHtml(summary)}</pre></details>`,
    ];
  });
  const facts = escapeHtml(`${cron} (${tz}); next at ${next}; in ${out}`);
  const title = `Schedule ${escapeHtml(name)} <small class="quiet">${facts}</small>`;
  const columns = ["Run", "Verdict", "Answered", "Solver time", "", ""];
  return section(title, columns, rows, "It has not run yet.", trendOf(runs));
}

/** The arguments are HTML, and are not escaped. */
function section(
  title: string,
  columns: readonly string[],
  rows: readonly string[][],
  whenEmpty: string,
  preface = "",
): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  const table = `<table>${line("th", columns)}${rows.map((cells) => line("td", cells)).join("")}</table>`;
  return `<section><h2>${title}</h2>${preface}${rows.length === 0 ? `<p class="quiet">${whenEmpty}</p>` : table}</section>`;
}

function number(value: number): string {
  return grouped(Math.round(value));
}
