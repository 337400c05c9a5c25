// The reviewer's decisions. This browser keeps them until they are saved as a file.
(function keepDecisions() {
  const PREFIX = `fuelecon-audit ${byId("decidable").dataset.digest} `;
  const NAME = "fuelecon-audit reviewer";
  const UNKEPT = "This browser cannot keep decisions, so save them before you leave the page.";
  const VALUES = ["reported", "recomputed", "cells"];
  const [reviewer, note] = [byId("reviewer"), byId("decided")];
  // A question is what one decision is about: an item, or one test of a comparison.
  const questions = [...Map.groupBy(unpacked("decidable"), (row) => `${row.item} ${row.question}`).values()];
  const questionsOf = Map.groupBy(questions, ([row]) => row.item);
  const formOf = (item) => byId(`item-${item}`)?.querySelector("form");
  // What was typed, by item and field. Each has a key of its own, so two tabs never overwrite each other.
  const typed = new Map();
  let hasUnkept = false;

  function stored(action) {
    try {
      action();
      return true;
    } catch {
      for (const warning of document.querySelectorAll("[data-unkept]")) Object.assign(warning, { textContent: UNKEPT, hidden: false });
      return false;
    }
  }

  function keep(item, field, text) {
    typed.set(`${item} ${field}`, text);
    if (!stored(() => localStorage.setItem(`${PREFIX}${item} ${field}`, text))) hasUnkept = true;
  }

  const fieldOf = (row, part) => (part === "response" ? part : `${part}-${row.question}`);
  function decisionOn(row) {
    const parts = ["decision", "reason", "reviewer", "response"];
    return Object.fromEntries(parts.map((part) => [part, typed.get(`${row.item} ${fieldOf(row, part)}`) ?? row[part]]));
  }
  const lacksReason = ({ decision, reason }) => decision === "accepted" && !reason.trim();
  const isSaid = ({ decision, reason, response }) => Boolean(decision || reason || response);
  const itemsDecided = () => new Set(questions.flat().filter((row) => isSaid(decisionOn(row))).map((row) => row.item)).size;

  // The sentences under the item's title are what a print shows.
  function showItem(item) {
    const form = formOf(item);
    if (!form) return;
    const said = form.closest("li").querySelector(".decided");
    said.replaceChildren();
    for (const field of form.querySelectorAll("[name]")) {
      const text = typed.get(`${item} ${field.name}`);
      if (text !== undefined && form.elements[field.name].value !== text) form.elements[field.name].value = text;
    }
    const own = questionsOf.get(item);
    for (const [row] of own) {
      const [decision, reason] = ["decision", "reason"].map((part) => form.elements[fieldOf(row, part)].value);
      const who = decisionOn(row).reviewer;
      const remark = lacksReason({ decision, reason }) ? "It counts once you give a reason." : "";
      form.querySelector(`[data-who="${row.question}"]`).textContent = remark || (decision && who ? `Decided by ${who}.` : "");
      const word = { accepted: "Accepted", rejected: "Rejected" }[decision] ?? "Not decided";
      const sentence = `${own.length > 1 ? `${row.id}: ` : ""}${word}${who ? ` by ${who}` : ""}${reason ? `: ${reason}` : "."} ${remark}`;
      if (decision || reason) add(said, "p", sentence.trim(), "decision");
    }
    if (form.elements.response.value) add(said, "p", `The manufacturer's response: ${form.elements.response.value}`);
  }

  function showAll() {
    stored(() => {
      for (const key of Object.keys(localStorage).filter((each) => each.startsWith(PREFIX))) {
        typed.set(key.slice(PREFIX.length), localStorage.getItem(key));
      }
    });
    new Set([...typed.keys()].map((key) => key.split(" ")[0])).forEach(showItem);
    note.textContent = `Items decided so far: ${itemsDecided()}.`;
  }

  function save() {
    const rows = questions.flat().map((row) => ({ ...row, ...decisionOn(row) })).filter(isSaid);
    const bare = rows.find(lacksReason);
    if (bare || !rows.length) {
      note.textContent = bare ? `Give a reason for accepting item ${bare.item}.` : "Nothing is decided yet.";
      return;
    }
    const dispositions = rows.map(({ item, question, ...row }) => ({ ...row, decision: row.decision || "pending" }));
    // JSON, because a spreadsheet would take text in a CSV file for a formula.
    const file = new Blob([JSON.stringify({ dispositions }, null, 1)], { type: "application/json" });
    Object.assign(document.createElement("a"), { download: "decisions.json", href: URL.createObjectURL(file) }).click();
    hasUnkept = false;
    note.textContent = `Items saved in decisions.json: ${itemsDecided()}.`;
  }

  // A decision is loaded only if the file has it for all of a question's values, as they are now.
  function load(dispositions) {
    const keyOf = ({ manufacturer = "", id, quantity, ...row }) =>
      JSON.stringify([manufacturer, id.replace(` (${manufacturer})`, ""), quantity, ...VALUES.map((name) => row[name] ?? "")]);
    const unused = new Map(dispositions.map((row) => [keyOf(row), row]));
    const items = new Set();
    for (const rows of questions) {
      const found = rows.map((row) => unused.get(keyOf(row)));
      if (!found.every((each) => each && each.decision === found[0].decision)) continue;
      for (const part of ["decision", "reason", "reviewer", "response"]) {
        const text = String(found[0][part] ?? "");
        keep(rows[0].item, fieldOf(rows[0], part), part === "decision" && !["accepted", "rejected"].includes(text) ? "" : text);
      }
      for (const row of rows) unused.delete(keyOf(row));
      items.add(rows[0].item);
    }
    showAll();
    note.textContent = `Items loaded: ${items.size}.` +
      (unused.size ? ` Decisions that were left out, because they are about other values or only part of an item: ${unused.size}.` : "");
  }

  for (const [item, own] of questionsOf) {
    const form = formOf(item);
    if (!form) continue;
    form.hidden = false;
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", ({ target }) => {
      keep(item, target.name, target.value);
      const [part, at] = target.name.split("-");
      if (part === "decision") keep(item, `reason-${at}`, form.elements[`reason-${at}`].value);
      if (part === "decision" || (part === "reason" && !decisionOn(own[at][0]).reviewer)) keep(item, `reviewer-${at}`, reviewer.value);
      showItem(item);
      note.textContent = `Items decided so far: ${itemsDecided()}.`;
    });
  }
  stored(() => {
    reviewer.value = localStorage.getItem(NAME) || reviewer.value;
    localStorage.setItem(`${NAME} is kept`, "");
  });
  reviewer.addEventListener("input", () => stored(() => localStorage.setItem(NAME, reviewer.value)));
  byId("save").addEventListener("click", save);
  byId("load").addEventListener("change", async ({ target }) => {
    try {
      load(JSON.parse(await target.files[0].text()).dispositions);
    } catch {
      note.textContent = "That file holds no decisions. Choose a decisions.json that this page saved.";
    }
    target.value = "";
  });
  byId("deciding").hidden = !questions.length;
  addEventListener("storage", showAll);
  addEventListener("beforeunload", (event) => hasUnkept && event.preventDefault());
  showAll();
})();
