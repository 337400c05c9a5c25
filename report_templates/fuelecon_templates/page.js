"use strict";
// The table of all values, and where links lead. Submitted text only ever enters the page through textContent.
const UNSEARCHED = ["equation", "inputs", "kind", "item", "feeds", "rests"];
const NUMBERS = ["reported", "recomputed", "difference"];
const FILTERS = ["status", "fuel", "manufacturer"];
const CONTROLS = ["search", ...FILTERS, "sort"];
const BLANK = "(not stated)";
const PAGE = 100;
const MOST_UNFOLDED = 8;

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en");
const looks = JSON.parse(byId("looks").textContent);

function unpacked(id) {
  const { fields, texts, rows } = JSON.parse(byId(id).textContent);
  return rows.map((cells) => Object.fromEntries(fields.map((field, at) => [field, texts[cells[at]]])));
}

const checks = unpacked("rows");
const FIELDS = Object.keys(checks[0] ?? {});
checks.forEach((check, index) => { check.index = index; });
const GROUPS = {
  findings: (check) => check.kind === "problem",
  claims: (check) => check.kind === "claim",
};
const names = new Map(checks.map((check) => [check.id, check.name]));
const body = byId("checks").tBodies[0];
const headers = [...document.querySelectorAll("#checks > thead button")];
const collator = new Intl.Collator("en", { numeric: true });
let matching = [];
let drawn = 0;

// The address holds the whole view, and everything on the page follows from it.
// One without an equals sign names a place on the page, and leaves the table as it is.
let shownView = "";
function view() {
  if (location.hash.includes("=") || !location.hash) shownView = location.hash.slice(1);
  return new URLSearchParams(shownView);
}
const linkTo = ({ id, quantity }) => `#${new URLSearchParams({ id, quantity })}`;

function changeView(changes, how = "pushState") {
  const next = view();
  for (const [name, value] of Object.entries(changes)) {
    if (value) next.set(name, value);
    else next.delete(name);
  }
  shownView = `${next}`;
  history[how](null, "", `#${next}`);
}

function show(changes, how) {
  changeView({ id: "", quantity: "", ...changes }, how);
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
  if (check.item) add(add(cell, "p"), "a", `It is part of item ${check.item}.`).href = `#item-${check.item}`;
  const working = byId(`working-${check.index}`);
  if (working) {
    cell.append(working.content.cloneNode(true));
  } else if (check.equation) {
    add(cell, "p", check.equation, "brief");
    add(cell, "p", `Inputs: ${check.inputs}`, "brief");
    add(cell, "p", "That is the last step. fuelecon-audit explain prints them all.", "small");
  } else if (["not_checked", "invalid"].includes(check.status)) {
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

function addRow(check) {
  const row = body.insertRow();
  const button = add(row.insertCell(), "button", check.name);
  if (check.vehicle && !check.name.includes(check.vehicle)) add(row.cells[0], "span", check.vehicle, "small block");
  button.type = "button";
  button.setAttribute("aria-expanded", "false");
  button.addEventListener("click", () => toggle(row, check));
  const [label, mark] = looks[check.status];
  add(row.insertCell(), "span", `${mark} ${label}`, `status ${check.status}`);
  add(row.cells[1], "span", check.decision, "decision small");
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

// Returns the value that the address opens, or else the top of the table.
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
  body.replaceChildren();
  drawn = 0;
  const at = matching.findIndex((check) => check.id === value("id") && check.quantity === value("quantity"));
  // A value far down the list is brought to its top, so that a link need not draw all the rest.
  if (at >= PAGE) matching.unshift(...matching.splice(at, 1));
  drawUpTo(PAGE);
  if (at < 0) return byId("showing");
  const place = at < PAGE ? at : 0;
  const row = body.rows[place];
  openDetail(row, matching[place]);
  return row.querySelector("button");
}

function unfold(list) {
  list.classList.remove("folded");
  if (list.nextElementSibling?.matches(".unfold")) list.nextElementSibling.remove();
}

// Show what the address names, and take the reader there.
function follow() {
  const inTable = refresh();
  const place = location.hash.includes("=") ? inTable : byId(location.hash.slice(1));
  if (!place) return;
  if (place.dataset.item) {
    unfold(place.parentNode);
    place.querySelector("details").open = true;
  }
  (place.dataset.item ? place.querySelector("summary") : place).focus({ preventScroll: true });
  (place === byId("showing") ? byId("filters") : place).scrollIntoView();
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
for (const list of document.querySelectorAll("ol.items")) {
  const rest = list.children.length - MOST_UNFOLDED;
  if (rest <= 0) continue;
  list.classList.add("folded");
  const button = Object.assign(document.createElement("button"), { className: "unfold screen-only", textContent: `Show ${count(rest)} more` });
  list.after(button);
  button.addEventListener("click", () => {
    unfold(list);
    list.children[MOST_UNFOLDED].querySelector("a").focus();
  });
}
byId("filters").addEventListener("input", ({ target }) => {
  // A search is one step of the history, and not one for each letter.
  const typing = target.id === "search" && view().get("search") && target.value;
  show({ [target.id]: target.value }, typing ? "replaceState" : "pushState");
});
byId("filters").addEventListener("submit", (event) => event.preventDefault());
byId("clear").addEventListener("click", () => show(Object.fromEntries([...CONTROLS, "item", "record"].map((name) => [name, ""]))));
byId("more").addEventListener("click", () => {
  const last = body.lastChild;
  drawUpTo(drawn + PAGE);
  last.nextSibling.querySelector("button").focus();
});
// A link to the address that is already shown would otherwise do nothing.
addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.getAttribute("href") !== location.hash) history.pushState(null, "", link.getAttribute("href"));
  follow();
});
addEventListener("popstate", follow);
follow();
