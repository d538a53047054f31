// Runs in the report. It reads the data that html.ts writes, and only ever sets `textContent`.
const PAGE = 100;
const one = (selector) => document.querySelector(selector);
const headers = [...document.querySelectorAll("th")];
const all = JSON.parse(one("#data").textContent).flatMap(([id, problem, engine, details, cases]) =>
  cases.map(([kappa, answer, count, time, verdict, published, exactCount, ms]) => {
    const cells = [id, problem, kappa, engine, answer, count, time, verdict, published];
    return { cells, details, exactCount, ms, text: cells.join(" ").toLowerCase() };
  }),
);
const byText = new Intl.Collator("en", { numeric: true }).compare;
const orders = {
  2: (a, b) => a.cells[2] - b.cells[2],
  5: (a, b) =>
    a.exactCount.length - b.exactCount.length || (a.exactCount > b.exactCount) - (a.exactCount < b.exactCount),
  6: (a, b) => a.ms - b.ms,
};
let shown = all;
let first = 0;

function addRow({ cells, details, exactCount }) {
  const row = one("tbody").insertRow();
  for (const cell of cells.slice(0, headers.length)) row.insertCell().textContent = cell;
  row.cells[5].title = exactCount;
  row.tabIndex = 0;
  row.classList.toggle("bad", cells[7].startsWith("fail") || !/^(not-)?unifiable/.test(cells[4]));
  row.onkeydown = (event) => event.key === "Enter" && row.click();
  row.onclick = () => {
    if (row.nextSibling && !row.nextSibling.onclick) return row.nextSibling.remove();
    Object.assign(
      one("tbody")
        .insertRow(row.sectionRowIndex + 1)
        .insertCell(),
      { colSpan: headers.length, textContent: details },
    );
  };
}

function draw(from) {
  first = from;
  const last = Math.min(first + PAGE, shown.length);
  one("tbody").replaceChildren();
  shown.slice(first, last).forEach(addRow);
  one("#range").textContent = `${Math.min(first + 1, last)}–${last} of ${shown.length}. Click a row for its unifiers.`;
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
draw(0);
