"use strict";
// The reviewer's decisions: kept in this browser, and saved as a table that --dispositions reads.
function keepDecisions(checks, digest) {
  const PARTS = ["decision", "reason", "response", "reviewer"];
  const key = `fuelecon-audit ${digest}`;
  const [reviewer, note] = ["reviewer", "decided"].map((id) => document.getElementById(id));
  let typed = {};
  let atRisk = false;

  const stored = () => JSON.parse(localStorage.getItem(key) || "{}");
  const decisionOf = (check) =>
    typed[check.index] || Object.fromEntries(PARTS.map((part) => [part, check[part]]));
  const decided = () => checks.filter((check) => {
    const { decision, reason, response } = decisionOf(check);
    return decision || reason || response;
  });

  function count() {
    note.textContent = `Decided so far: ${decided().length}.` +
      (atRisk ? " This browser cannot keep them, so save them before you leave the page." : "");
  }

  function keep(name, value) {
    typed[name] = value;
    try {
      // Another tab may have added to them.
      typed = { ...typed, ...stored(), [name]: value };
      localStorage.setItem(key, JSON.stringify(typed));
    } catch {
      atRisk = true;
    }
    count();
  }

  function save() {
    const rows = decided().map((check) => {
      const own = decisionOf(check);
      const { id, quantity, reported, recomputed, manufacturer, cells } = check;
      return { id, quantity, reported, recomputed, ...own, decision: own.decision || "pending",
        reviewer: own.reviewer || reviewer.value, manufacturer, cells };
    });
    const bare = rows.find((row) => row.decision === "accepted" && !row.reason.trim());
    if (bare || !rows.length) {
      note.textContent = bare ? `Give a reason for accepting ${bare.id}.` : "Nothing is decided yet.";
      return;
    }
    // JSON, because a spreadsheet would take text in a CSV file for a formula.
    const file = new Blob([JSON.stringify({ dispositions: rows }, null, 1)], { type: "application/json" });
    const link = Object.assign(document.createElement("a"), { download: "decisions.json" });
    link.href = URL.createObjectURL(file);
    link.click();
    atRisk = false;
    note.textContent = `Saved as decisions.json: ${rows.length}.`;
  }

  function form(check, changed) {
    const fields = document.getElementById("form").content.firstElementChild.cloneNode(true);
    for (const field of fields.elements) field.value = decisionOf(check)[field.name];
    fields.addEventListener("input", () => {
      const values = [...fields.elements].map((field) => [field.name, field.value]);
      keep(check.index, { ...Object.fromEntries(values), reviewer: "" });
      changed();
    });
    fields.querySelector("[data-save]").addEventListener("click", (event) => {
      event.preventDefault();
      document.getElementById("save").focus();
    });
    return fields;
  }

  try {
    typed = stored();
  } catch {
    // The first change finds that out too, and says so.
  }
  reviewer.value = typed.reviewer ?? reviewer.value;
  reviewer.addEventListener("input", () => keep("reviewer", reviewer.value));
  document.getElementById("save").addEventListener("click", save);
  document.getElementById("deciding").hidden = !checks.some((check) => check.finding);
  addEventListener("beforeunload", (event) => atRisk && event.preventDefault());
  count();
  return { form, decisionOf };
}
