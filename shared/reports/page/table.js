// Runs in the browser, as part of the HTML report. It reads the data that html.ts writes, and only ever sets `textContent`.
const PAGE = 100;
const one = (selector) => document.querySelector(selector);
const headers = [...document.querySelectorAll("#cases th")];
const body = one("#cases tbody");
const all = JSON.parse(one("#data").textContent).flatMap(([details, cases]) =>
  cases.map(([cells, statuses, isBad, keys]) => ({
    cells,
    details,
    statuses,
    isBad,
    keys,
    text: cells.join(" ").toLowerCase(),
  })),
);
const byText = new Intl.Collator("en", { numeric: true }).compare;
let shown = all;
let first = 0;

/** A key is a time, or a count with all its digits. */
function compare(a, b, column) {
  const [x, y] = [a.keys[column], b.keys[column]];
  if (typeof x === "string") return x.length - y.length || (x > y) - (x < y);
  if (x !== undefined) return x - y;
  const gap = Number.parseFloat(a.cells[column]) - Number.parseFloat(b.cells[column]);
  return (headers[column].className === "number" && gap) || byText(a.cells[column], b.cells[column]);
}

function addRow({ cells, details, isBad, keys }) {
  const row = body.insertRow();
  cells.forEach((textContent, column) => {
    const title = typeof keys[column] === "string" ? keys[column] : "";
    Object.assign(row.insertCell(), { textContent, title, className: headers[column].className });
  });
  row.tabIndex = 0;
  row.classList.toggle("bad", isBad);
  row.onkeydown = (event) => event.key === "Enter" && row.click();
  row.onclick = () => {
    if (row.nextSibling && !row.nextSibling.onclick) return row.nextSibling.remove();
    Object.assign(body.insertRow(row.sectionRowIndex + 1).insertCell(), {
      colSpan: headers.length,
      textContent: details,
    });
  };
}

function draw(from) {
  first = from;
  const last = Math.min(first + PAGE, shown.length);
  body.replaceChildren();
  shown.slice(first, last).forEach(addRow);
  one("#range").textContent = `${Math.min(first + 1, last)}–${last} of ${shown.length}. Click a row for more.`;
  one("#back").disabled = first === 0;
  one("#forth").disabled = last === shown.length;
}

function filter() {
  const words = one("input").value.toLowerCase().split(" ").filter(Boolean);
  const status = one("select").value;
  // A search for "unifiable", or the start of it, must not find "not unifiable".
  const has = (text, word) =>
    ("unifiable".startsWith(word) ? text.replace(/not[- ]unifiable/g, "") : text).includes(word);
  shown = all.filter(
    ({ text, statuses }) => (status === "" || statuses.includes(status)) && words.every((word) => has(text, word)),
  );
  draw(0);
}

headers.forEach((header, column) => {
  header.onclick = () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    all.sort((a, b) => sign * compare(a, b, column));
    filter();
  };
});
for (const status of [...new Set(all.flatMap(({ statuses }) => statuses))].sort())
  one("select").add(new Option(status));
one("input").oninput = one("select").onchange = filter;
one("#back").onclick = () => draw(first - PAGE);
one("#forth").onclick = () => draw(first + PAGE);
draw(0);
