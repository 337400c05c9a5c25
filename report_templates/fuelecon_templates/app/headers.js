"use strict";
{
  const form = document.getElementById("own-headers");
  const tables = JSON.parse(document.getElementById("column-options").textContent).map(([table, columns]) =>
    [table, columns.map(([name, title, units, mayBeNamed]) => ({ name, title, units, mayBeNamed }))]);
  const byName = new Map(tables.flatMap(([, columns]) => columns.map((each) => [each.name, each])));
  const knownUnits = new Set([...byName.values()].flatMap((each) => each.units));
  const rows = [...form.querySelectorAll("[data-key]")];
  const changed = new Map();

  function group(label, columns) {
    const element = Object.assign(document.createElement("optgroup"), { label });
    element.append(...columns.map((each) => new Option(each.title, each.name)));
    return element;
  }

  function offerColumns(row) {
    const { column } = row.elements;
    const { chosen, recognized, likely } = column.dataset;
    const isOffered = (each) => each && (each.mayBeNamed || !("named" in row.dataset) || each.name === chosen);
    const groups = [["Likely", likely.split(" ").map((name) => byName.get(name))], ...tables]
      .map(([label, columns]) => group(label, columns.filter(isOffered)));
    const usual = byName.has(recognized) ? `As recognized: ${byName.get(recognized).title}` : chosen ? "Take back this choice" : "Not chosen yet";
    column.append(new Option(usual, ""), new Option("Ignore it: it holds nothing to audit", "ignore"), ...groups.filter((each) => each.children.length));
    column.value = chosen;
  }

  const columnOf = ({ elements: { column } }) => byName.get(column.value || column.dataset.recognized);

  // A title's unit is only for the columns that it fits. One that we do not know may fit any rate.
  function statedUnit(row, units) {
    const { dataset } = row.elements.unit;
    const stated = dataset.stated.split("|").filter(Boolean);
    if (!("title" in dataset)) return stated[0];
    const isRate = /\/|mpg/.test(units[0]);
    return stated.find((each) => units.includes(each)) ?? stated.find((each) => isRate && !knownUnits.has(each));
  }

  // The blank choice is first, so that the file's own statement decides, in later rounds too.
  function offerUnits(row, wanted) {
    const { unit } = row.elements;
    const units = columnOf(row)?.units ?? [];
    const stated = statedUnit(row, units);
    const offered = units.length && wanted && !units.includes(wanted) ? [...units, wanted] : units;
    const blank = stated ? `As the file says: ${stated}` : `The file states none: ${units[0] ?? "none"} is assumed`;
    unit.replaceChildren(new Option(blank, ""), ...offered.map((name) => new Option(name)));
    unit.value = offered.includes(wanted) ? wanted : "";
    unit.closest("label").hidden = !units.length;
    warn(row);
  }

  function warn(row) {
    const units = columnOf(row)?.units ?? [];
    const stated = units.length && statedUnit(row, units);
    const chosen = row.elements.unit.value;
    let text = "";
    if (stated && chosen && chosen !== stated) text = `The file says ${stated}, but its numbers will be read as ${chosen}.`;
    else if (stated && !chosen && !units.includes(stated) && row.elements.column.value) text = `We cannot convert ${stated} to ${units[0]}, so these numbers will not be read as ${units[0]}.`;
    row.querySelector("[data-warning]").textContent = text;
  }

  // Each list has hundreds of choices, so those of a closed table wait until they are needed.
  function offerOnce(row) {
    if (row.elements.column.options.length) return;
    offerColumns(row);
    offerUnits(row, row.elements.unit.dataset.chosen);
  }

  for (const row of rows) {
    const table = row.closest("details");
    if (table.open) offerOnce(row);
    table.addEventListener("toggle", () => offerOnce(row));
    row.addEventListener("change", ({ target }) => {
      const { column, unit } = row.elements;
      const wanted = target === unit ? unit.value : "";
      // One header has one meaning, in whichever tables it stands.
      for (const each of rows.filter((other) => other.dataset.key === row.dataset.key)) {
        offerOnce(each);
        each.elements.column.value = column.value;
        offerUnits(each, wanted);
      }
      changed.set(row.dataset.key, row);
    });
  }

  // Only the headers that were changed here are sent, so that another tab's choices stay.
  form.addEventListener("formdata", ({ formData }) => {
    for (const name of ["header", "column", "unit"]) formData.delete(name);
    for (const { elements: { header, column, unit } } of changed.values()) {
      formData.append("header", header.value);
      formData.append("column", column.value || (unit.value && column.dataset.recognized));
      formData.append("unit", unit.value);
    }
  });
}
