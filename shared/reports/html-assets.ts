export const STYLE = `
:root { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; }
body { max-width: 74rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin: 0; font-size: 1.6rem; overflow-wrap: anywhere; }
h2 { margin: 1.2rem 0 .3rem; font-size: 1.1rem; }
p { margin: .3rem 0; }
figure { margin: 0; }
figure > svg { font-size: 12px; }
.figures figure > div { font-size: 12px; min-height: 0; }
.quiet { color: #595959; font-size: .85rem; }
.warning { padding: .4rem .7rem; background: #fff3cd; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 30rem), 1fr)); gap: 0 2.5rem; }
input { width: min(22rem, 90%); padding: .25rem .5rem; font: inherit; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .9rem; }
th { position: sticky; top: 0; background: #fff; }
th, td { padding: .25rem .8rem .25rem 0; text-align: left; border-bottom: 1px solid #ddd; white-space: nowrap; }
th button { all: unset; font-weight: 600; cursor: pointer; }
th button:focus-visible { outline: auto; }
th[aria-sort=ascending] button::after { content: " ▲"; }
th[aria-sort=descending] button::after { content: " ▼"; }
tr > :is(:nth-child(3), :nth-child(6), :nth-child(7), :nth-child(9)) { text-align: right; }
td:nth-child(-n+2) { white-space: normal; overflow-wrap: anywhere; min-width: 7rem; }
td:nth-child(2), td[colspan] { font-family: ui-monospace, monospace; }
td[colspan] { white-space: pre-wrap; padding: .5rem 1rem; background: #f5f6f8; }
tr[tabindex] { cursor: pointer; }
tr[tabindex]:hover { background: #f5f6f8; }
.bad { color: #b00020; }`;

/** It reads the data that html.ts writes, and only ever sets `textContent`. */
export const SCRIPT = `
const PAGE = 100;
const one = (selector) => document.querySelector(selector);
const headers = [...document.querySelectorAll("th")];
const all = JSON.parse(one("#data").textContent).flatMap(([id, problem, engine, details, cases]) =>
  cases.map(([kappa, answer, count, time, verdict, published, exactCount, ms]) => {
    const cells = [id, problem, kappa, engine, answer, count, time, verdict, published];
    return { cells, details, exactCount, ms, text: cells.join(" ").toLowerCase() };
  }));
const byText = new Intl.Collator("en", { numeric: true }).compare;
const orders = {
  2: (a, b) => a.cells[2] - b.cells[2],
  5: (a, b) => a.exactCount.length - b.exactCount.length || (a.exactCount > b.exactCount) - (a.exactCount < b.exactCount),
  6: (a, b) => a.ms - b.ms,
};
let shown = all;
let first = 0;

function addRow({ cells, details, exactCount }) {
  const row = one("tbody").insertRow();
  for (const cell of cells.slice(0, headers.length)) row.insertCell().textContent = cell;
  row.cells[5].title = exactCount;
  row.tabIndex = 0;
  row.classList.toggle("bad", cells[7].startsWith("fail") || !cells[4].includes("unifiable"));
  row.onkeydown = (event) => event.key === "Enter" && row.click();
  row.onclick = () => {
    if (row.nextSibling && !row.nextSibling.onclick) return row.nextSibling.remove();
    Object.assign(one("tbody").insertRow(row.sectionRowIndex + 1).insertCell(), { colSpan: headers.length, textContent: details });
  };
}

function draw(from) {
  first = from;
  const last = Math.min(first + PAGE, shown.length);
  one("tbody").replaceChildren();
  shown.slice(first, last).forEach(addRow);
  one("#range").textContent = Math.min(first + 1, last) + "–" + last + " of " + shown.length + ". Click a row for its unifiers.";
  one("#back").disabled = first === 0;
  one("#forth").disabled = last === shown.length;
}

function filter() {
  const words = one("input").value.toLowerCase().split(" ").filter(Boolean);
  shown = all.filter(({ text }) => words.every((word) => text.includes(word)));
  draw(0);
}

headers.forEach((header, column) => {
  header.onclick = () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const order = orders[column] ?? ((a, b) => byText(a.cells[column], b.cells[column]));
    all.sort((a, b) => sign * order(a, b));
    filter();
  };
});
one("input").oninput = filter;
one("#back").onclick = () => draw(first - PAGE);
one("#forth").onclick = () => draw(first + PAGE);
draw(0);`;
