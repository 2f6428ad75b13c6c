// The page reads well without this. It adds sorting, a filter for long tables, and quick tooltips.
for (const table of document.querySelectorAll("table.sortable")) {
  const body = table.tBodies[0];
  if (body.rows.length < 2) continue;
  table.querySelectorAll("th").forEach((head, column) => {
    if (head.classList.contains("bars")) return;
    const button = document.createElement("button");
    button.append(...head.childNodes);
    head.append(button);
    button.addEventListener("click", () => {
      const isNumber = head.classList.contains("number");
      const was = head.getAttribute("aria-sort");
      const descends = was ? was === "ascending" : isNumber;
      table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", descends ? "descending" : "ascending");
      const order = (left, right) =>
        isNumber ? left.dataset.key - right.dataset.key : left.textContent.localeCompare(right.textContent);
      const rows = [...body.rows].sort((a, b) => order(a.cells[column], b.cells[column]) * (descends ? -1 : 1));
      body.append(...rows);
    });
  });
  if (body.rows.length > 10) {
    const filter = document.createElement("input");
    filter.type = "search";
    filter.placeholder = filter.ariaLabel = "Filter";
    filter.addEventListener("input", () => {
      for (const row of body.rows) row.hidden = !row.textContent.toLowerCase().includes(filter.value.toLowerCase());
    });
    table.before(filter);
  }
}

const tip = document.body.appendChild(document.createElement("div"));
tip.className = "tip";
tip.hidden = true;
for (const title of document.querySelectorAll(".step title")) {
  title.parentNode.setAttribute("aria-label", title.textContent);
  title.remove();
}
const showTip = (event) => {
  const step = event.target.closest(".step");
  tip.hidden = !step;
  if (!step) return;
  tip.textContent = step.getAttribute("aria-label");
  const fitsRight = event.clientX + tip.offsetWidth + 24 < document.documentElement.clientWidth;
  tip.style.left = `${Math.max(4, fitsRight ? event.pageX + 14 : event.pageX - tip.offsetWidth - 14)}px`;
  tip.style.top = `${event.pageY + 14}px`;
};
document.addEventListener("pointermove", showTip);
document.addEventListener("pointerdown", showTip);
