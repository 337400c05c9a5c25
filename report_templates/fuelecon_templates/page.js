// Submitted text only ever enters the page through textContent.
const UNSEARCHED = ["equation", "inputs", "kind", "item", "feeds", "rests"];
const NUMBERS = ["reported", "recomputed", "difference"];
const FILTERS = ["status", "fuel", "manufacturer"];
const CONTROLS = ["search", ...FILTERS, "sort"];
const BLANK = "(not stated)";
const PAGE = 100;
const MOST_PRINTED = 2000;

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en");
const looks = {
  ...JSON.parse(byId("looks").textContent),
  withdrawn: ["Withdrawn", "↩", "", "An earlier finding that was not corrected"],
};
const { fields: FIELDS, texts, rows } = JSON.parse(byId("rows").textContent);
const checks = rows.map((cells, index) => ({
  index,
  ...Object.fromEntries(FIELDS.map((field, at) => [field, texts[cells[at]]])),
}));
const decisions = keepDecisions(checks, byId("rows").dataset.digest, markDecisions);
const decisionOn = (check) => (check.kind ? decisions.decisionOf(check).decision : "");
const GROUPS = {
  findings: (check) => check.kind === "problem",
  claims: (check) => check.kind === "claim",
  undecided: (check) => check.kind && check.kind !== "gap" && !decisionOn(check),
  accepted: (check) => decisionOn(check) === "accepted",
  decided: (check) => Boolean(decisionOn(check)),
};
const byItem = Map.groupBy(checks.filter((check) => check.item), (check) => check.item);
// An item has one decision. Only the values of a gap may be accepted one by one.
const decidedWith = (check) => (["gap", "confirmation"].includes(check.kind) ? [check] : byItem.get(check.item));
const names = new Map(checks.map((check) => [check.id, check.name]));
const body = byId("checks").tBodies[0];
const headers = [...document.querySelectorAll("#checks > thead button")];
const collator = new Intl.Collator("en", { numeric: true });
let matching = [];
let drawn = 0;

// The address holds the whole view, and everything on the page follows from it.
const view = () => new URLSearchParams(location.hash.slice(1));
const linkTo = ({ id, quantity }) => `#${new URLSearchParams({ id, quantity })}`;

function changeView(changes, how = "pushState") {
  const next = view();
  for (const [name, value] of Object.entries(changes)) {
    if (value) next.set(name, value);
    else next.delete(name);
  }
  history[how](null, "", `#${next}`);
}

function show(changes, how) {
  changeView({ id: "", quantity: "", item: "", record: "", ...changes }, how);
  refresh();
}

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text || "";
  if (className) element.className = className;
  return element;
}

function openDetail(row, check) {
  row.querySelector("button").setAttribute("aria-expanded", "true");
  const detail = document.createElement("tr");
  detail.className = "detail";
  const cell = add(detail, "td");
  cell.colSpan = row.cells.length;
  add(cell, "p", `${check.code} ${check.message}`.trim() || `${looks[check.status][3]}.`);
  const place = add(cell, "p", [check.source, check.citation, ""].filter(Boolean).join(" · "), "small");
  place.append(" · ");
  add(place, "a", "Link to this value").href = linkTo(check);
  for (const [words, ids] of [["It feeds", check.feeds], ["It rests on the tests", check.rests]]) {
    const line = ids && add(cell, "p", `${words}:`, "links");
    for (const id of ids ? ids.split("\n") : []) {
      line.append(" ");
      add(line, "a", names.get(id)).href = `#${new URLSearchParams({ record: id })}`;
    }
  }
  if (check.kind) cell.append(decisions.form(check, decidedWith(check)));
  const working = byId(`working-${check.index}`);
  if (working) {
    cell.append(working.content.cloneNode(true));
    for (const step of cell.querySelectorAll(".step")) step.tabIndex = 0;
  } else if (check.equation) {
    add(cell, "p", check.equation, "brief");
    add(cell, "p", `Inputs: ${check.inputs}`, "brief");
    add(cell, "p", "That is the last step. fuelecon-audit explain prints them all.", "small");
  } else if (["not_checked", "invalid", "withdrawn"].includes(check.status)) {
    add(cell, "p", "There is no calculation to show, for the reason above.", "small");
  } else {
    add(cell, "p", "This page has no working for it, because it has no single short equation " +
      "or the audit is very large. fuelecon-audit explain prints what there is.", "small");
  }
  row.after(detail);
}

function toggle(row, check) {
  const button = row.querySelector("button");
  const open = button.getAttribute("aria-expanded") === "true";
  changeView({ id: open ? "" : check.id, quantity: open ? "" : check.quantity }, "replaceState");
  if (!open) return openDetail(row, check);
  button.setAttribute("aria-expanded", "false");
  row.nextSibling.remove();
}

function markDecisions() {
  for (const row of body.querySelectorAll(":scope > tr:not(.detail)")) {
    row.querySelector(".decision").textContent = decisionOn(checks[row.dataset.index]);
  }
  for (const item of document.querySelectorAll("[data-item]")) {
    const own = byItem.get(item.dataset.item) ?? [];
    const made = own.filter((check) => !decisions.lacksReason(decisions.decisionOf(check))).map(decisionOn).filter(Boolean);
    const isWhole = made.length === own.length && new Set(made).size === 1;
    const isChosen = own[0]?.kind === "confirmation" && made.includes("accepted");
    const some = made.length ? `${made.length} of ${own.length} decided` : "";
    item.querySelector(".progress").textContent = isChosen ? "accepted" : isWhole ? made[0] : some;
  }
}

function addRow(check) {
  const row = body.insertRow();
  const button = add(row.insertCell(), "button", check.name);
  row.dataset.index = check.index;
  if (check.vehicle && !check.name.includes(check.vehicle)) add(row.cells[0], "span", check.vehicle, "small block");
  button.type = "button";
  button.setAttribute("aria-expanded", "false");
  button.addEventListener("click", () => toggle(row, check));
  const [label, mark] = looks[check.status];
  add(row.insertCell(), "span", `${mark} ${label}`, `status ${check.status}`);
  add(row.cells[1], "span", decisionOn(check), "decision small");
  for (const field of ["title", "fuel", "manufacturer"]) add(row, "td", check[field]);
  for (const field of NUMBERS) {
    const unit = field === "difference" ? "%" : ` ${check.unit}`;
    add(row, "td", check[field] && check[field] + unit, "number");
  }
  headers.forEach((header, at) => { row.cells[at].dataset.label = header.textContent; });
  return row;
}

function drawUpTo(last) {
  for (const check of matching.slice(drawn, last)) addRow(check);
  drawn = Math.max(drawn, Math.min(last, matching.length));
  byId("shown").textContent =
    `Showing ${count(drawn)} of ${count(matching.length)} matching checks, out of ` +
    `${count(checks.length)}. Select a record to see its calculation.`;
  byId("more").hidden = drawn === matching.length;
}

function ordering(sort) {
  const field = sort.replace(/^-/, "");
  const sign = sort === field ? 1 : -1;
  const size = field === "difference" ? Math.abs : Number;
  return ({ [field]: first }, { [field]: second }) => {
    if (!first || !second) return !first - !second;
    return sign * (NUMBERS.includes(field) ? size(first) - size(second) : collator.compare(first, second));
  };
}

// "co2 not rounded" finds the cause co2-not-rounded, and "label city" the quantity label_city.
const plain = (text) => text.toLowerCase().replace(/[\s_-]+/g, " ");

function searched(check) {
  const fields = FIELDS.filter((field) => !UNSEARCHED.includes(field));
  return check.text ??= plain(fields.map((field) => check[field]).join(" | "));
}

function passes(check, field, value) {
  if (field === "status" && Object.hasOwn(GROUPS, value)) return GROUPS[value](check);
  return !value || (check[field] || BLANK) === value;
}

// Values that were only screened are decided together only when their own item is asked for.
const decidableShown = () => matching.filter((check) =>
  check.kind && (check.kind !== "gap" || view().get("item") || view().get("status") === check.status));

function offerAll(item) {
  const together = byId("together");
  const size = decidableShown().length;
  together.hidden = size < 2 || Boolean(item && decidableShown()[0].kind !== "gap");
  together.open = Boolean(item);
  together.firstChild.textContent = `Decide all ${count(size)} ${item ? `of item ${item}` : "that these filters show"} at once`;
  together.querySelector("fieldset")?.remove();
  const wholeItems = () => [...new Set(decidableShown().flatMap(decidedWith))];
  if (!together.hidden) together.append(decisions.formForAll(wholeItems));
}

function refresh() {
  const state = view();
  const value = (name) => state.get(name) || "";
  for (const name of CONTROLS) {
    const control = byId(name);
    if (control.value !== value(name)) control.value = value(name);
    // A link may ask for something that this report does not have.
    if (control.selectedIndex < 0) control.value = "";
  }
  const terms = (value("search").match(/["“][^"”]*["”]?|\S+/g) || [])
    .map((term) => plain(term.replace(/["“”]/g, "")));
  const chosen = FILTERS.map((field) => [field, byId(field).value]);
  chosen.push(["item", value("item")], ["id", value("record")]);
  matching = checks.filter((check) =>
    chosen.every(([field, wanted]) => passes(check, field, wanted)) &&
    terms.every((term) => searched(check).includes(term)));
  const sort = byId("sort").value;
  if (sort) matching.sort(ordering(sort));
  for (const header of headers) {
    const way = { [header.dataset.field]: "ascending", [`-${header.dataset.field}`]: "descending" }[sort];
    if (way) header.parentNode.setAttribute("aria-sort", way);
    else header.parentNode.removeAttribute("aria-sort");
  }
  const findings = (among) => among.filter(GROUPS.findings).length;
  const hidden = findings(checks) - findings(matching);
  const only = value("item") ? `Only item ${value("item")} is shown. ` : value("record") ? "Only one record is shown. " : "";
  byId("hidden").textContent = only + (hidden ? `Findings that these filters hide: ${count(hidden)}.` : "");
  offerAll(value("item"));
  body.replaceChildren();
  drawn = 0;
  const at = matching.findIndex((check) => check.id === value("id") && check.quantity === value("quantity"));
  // A value far down the list is brought to its top, so that a link need not draw all the rest.
  if (at >= PAGE) matching.unshift(...matching.splice(at, 1));
  drawUpTo(PAGE);
  if (only) byId("table").scrollIntoView();
  if (at < 0) return;
  const place = at < PAGE ? at : 0;
  const row = body.rows[place];
  openDetail(row, matching[place]);
  row.querySelector("button").focus({ preventScroll: true });
  if (!only) row.scrollIntoView();
}

for (const field of FILTERS) {
  const values = [...new Set(checks.map((check) => check[field] || BLANK))];
  for (const value of field === "status" ? values : values.sort(collator.compare)) {
    add(byId(field), "option", field === "status" ? looks[value][0] : value).value = value;
  }
}
for (const header of headers) {
  const field = header.dataset.field;
  const ways = NUMBERS.includes(field) ? ["smallest first", "largest first"] : ["A to Z", "Z to A"];
  const sorts = [field, `-${field}`];
  sorts.forEach((sort, at) => { add(byId("sort"), "option", `${header.textContent}, ${ways[at]}`).value = sort; });
  const cycle = [...(field === "difference" ? sorts.reverse() : sorts), ""];
  header.addEventListener("click", () => show({ sort: cycle[cycle.indexOf(byId("sort").value) + 1] ?? cycle[0] }));
}
for (const item of document.querySelectorAll(".counts li:not(.none)")) {
  const link = document.createElement("a");
  link.href = `#status=${item.dataset.status}`;
  link.append(...item.childNodes);
  link.addEventListener("click", () => byId("table").scrollIntoView());
  item.append(link);
}
byId("filters").addEventListener("input", ({ target }) => {
  // A search is one step of the history, and not one for each letter.
  const typing = target.id === "search" && view().get("search") && target.value;
  show({ [target.id]: target.value }, typing ? "replaceState" : "pushState");
});
byId("filters").addEventListener("submit", (event) => event.preventDefault());
byId("clear").addEventListener("click", () => show(Object.fromEntries(CONTROLS.map((name) => [name, ""]))));
byId("more").addEventListener("click", () => {
  const last = body.lastChild;
  drawUpTo(drawn + PAGE);
  last.nextSibling.querySelector("button").focus();
});
addEventListener("popstate", refresh);
addEventListener("pageshow", (event) => event.persisted && refresh());
addEventListener("beforeprint", () =>
  drawUpTo(Math.min(matching.findLastIndex(GROUPS.findings) + 1, MOST_PRINTED)));
refresh();
decisions.loaded.then(() => Object.hasOwn(GROUPS, byId("status").value) && refresh());
