// Shows only the reports and findings that the filters select.
const filters = document.getElementById("filters");
const reports = [...document.querySelectorAll("#reports tbody tr")].map((row) => ({
  row,
  section: document.querySelector(row.querySelector("a").hash),
  name: `${row.cells[1].textContent} ${row.cells[2].textContent}`.toLowerCase(),
}));

function apply() {
  const statuses = [...filters.querySelectorAll("input:checked")].map((box) => box.value);
  const rule = filters.querySelector("select").value;
  const search = filters.querySelector("[type=search]").value.trim().toLowerCase();
  for (const { row, section, name } of reports) {
    const hasRule = !rule || row.dataset.rules.split(" ").includes(rule);
    row.hidden = section.hidden = !(statuses.includes(row.dataset.status) && hasRule && name.includes(search));
    for (const finding of section.querySelectorAll("article")) {
      finding.hidden = rule !== "" && finding.dataset.rule !== rule;
    }
  }
  const shown = reports.filter(({ row }) => !row.hidden).length;
  const filtered = shown < reports.length || rule;
  filters.querySelector("output").value = filtered ? `Showing ${shown} of ${reports.length}${rule && `, ${rule} only`}` : "";
}

filters.addEventListener("input", apply);
filters.addEventListener("submit", (event) => event.preventDefault());
addEventListener("pageshow", apply);
filters.hidden = false;
