"use strict";

const collator = new Intl.Collator("en", { numeric: true });

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const rows = Array.from(body.rows, row => {
    const text = row.cells[heading.cellIndex].textContent;
    return { row, text, number: parseFloat(text.replaceAll(",", "")) };
  });
  const isName = heading.classList.contains("name");
  const numeric = !isName || rows.every(r => !isNaN(r.number));
  const before = heading.getAttribute("aria-sort");
  const ascending = before ? before === "descending" : isName;
  const compare = (a, b) => (numeric && a.number - b.number) || (isName ? collator.compare(a.text, b.text) : 0);
  // Empty cells go last either way.
  rows.sort((a, b) => (a.text.trim() === "") - (b.text.trim() === "") || (ascending ? compare(a, b) : compare(b, a)));
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  body.append(...rows.map(r => r.row));
}

function showView(tab) {
  const views = tab.closest(".views").querySelectorAll(".view");
  Array.from(tab.parentNode.children).forEach((other, i) => {
    other.setAttribute("aria-pressed", other === tab);
    views[i].hidden = other !== tab;
  });
}

document.addEventListener("click", event => {
  const heading = event.target.closest(".sortable th"), tab = event.target.closest(".tabs button");
  if (heading) sortBy(heading);
  if (tab) showView(tab);
});
