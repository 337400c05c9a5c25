"use strict";
// The reviewer's decisions. A store keeps them: this browser's, unless the app has given its own.

// Each part of each decision has a key of its own, so that two tabs never overwrite each other.
function browserStore(digest) {
  const prefix = `fuelecon-audit ${digest} `;
  return {
    async load() {
      const found = {};
      for (const key of Object.keys(localStorage).filter((each) => each.startsWith(prefix))) {
        const [subject, part] = JSON.parse(key.slice(prefix.length));
        (found[subject] ??= {})[part] = localStorage.getItem(key);
      }
      return found;
    },
    async save(changes) {
      for (const { subject, parts } of changes) {
        for (const [part, text] of Object.entries(parts)) {
          localStorage.setItem(prefix + JSON.stringify([subject, part]), text);
        }
      }
    },
    watch: (reload) => addEventListener("storage", reload),
    failure: "This browser cannot keep them, so save them before you leave the page.",
  };
}

function keepDecisions(checks, digest, changed) {
  const PARTS = ["decision", "reason", "response", "reviewer"];
  const NAME = "fuelecon-audit reviewer";
  const store = window.decisionStore ?? browserStore(digest);
  const [reviewer, note] = ["reviewer", "decided"].map((id) => document.getElementById(id));
  const forms = new Map();
  let stored = {};
  // What was typed here and is not yet known to be stored.
  const unsaved = {};
  let failed = false;

  const subjectOf = (check) => JSON.stringify([check.manufacturer, check.id, check.quantity]);
  const decisionOf = (check) => ({
    ...Object.fromEntries(PARTS.map((part) => [part, check[part]])),
    ...stored[subjectOf(check)],
    ...unsaved[subjectOf(check)],
  });
  const lacksReason = ({ decision, reason }) => decision === "accepted" && !reason.trim();
  const decidable = checks.filter((check) => check.kind);
  const decided = () => decidable.filter((check) => PARTS.slice(0, 3).some((part) => decisionOf(check)[part]));
  const itemsDecided = () => new Set(decided().map((check) => check.item)).size;

  function show() {
    const saving = Object.keys(unsaved).length;
    const state = failed ? store.failure : saving ? store.saving : store.saved;
    note.textContent = `Items decided so far: ${itemsDecided()}. ${state ?? ""}`.trim();
    for (const [fields, check] of forms) {
      if (fields.isConnected) fill(fields, check);
      else forms.delete(fields);
    }
    changed();
  }

  async function keep(some, parts) {
    const changes = some.map((check) => {
      const subject = subjectOf(check);
      unsaved[subject] = { ...unsaved[subject], ...parts, reviewer: reviewer.value };
      return { subject, check, parts: unsaved[subject] };
    });
    show();
    try {
      await store.save(changes);
      for (const { subject, parts: saved } of changes) {
        stored[subject] = { ...stored[subject], ...saved };
        if (unsaved[subject] === saved) delete unsaved[subject];
      }
      failed &&= Object.keys(unsaved).length > 0;
    } catch {
      failed = true;
    }
    show();
  }

  async function reload() {
    stored = await store.load().catch(() => stored);
    show();
  }

  function download() {
    const rows = decided().map((check) => {
      const own = decisionOf(check);
      const { id, quantity, reported, recomputed, manufacturer, cells } = check;
      return { id, quantity, reported, recomputed, ...own, decision: own.decision || "pending",
        manufacturer, cells };
    });
    const bare = rows.find(lacksReason);
    if (bare || !rows.length) {
      note.textContent = bare ? `Give a reason for accepting ${bare.id}.` : "Nothing is decided yet.";
      return;
    }
    // JSON, because a spreadsheet would take text in a CSV file for a formula.
    const file = new Blob([JSON.stringify({ dispositions: rows }, null, 1)], { type: "application/json" });
    const link = Object.assign(document.createElement("a"), { download: "decisions.json" });
    link.href = URL.createObjectURL(file);
    link.click();
    failed = false;
    note.textContent = `Items saved in decisions.json: ${itemsDecided()}.`;
  }

  function blankForm() {
    const fields = document.getElementById("form").content.firstElementChild.cloneNode(true);
    fields.querySelector("[data-save]")?.addEventListener("click", (event) => {
      event.preventDefault();
      document.getElementById("save").focus();
    });
    return fields;
  }

  function fill(fields, check) {
    const own = decisionOf(check);
    for (const field of fields.elements) {
      if (field.value !== own[field.name]) field.value = own[field.name];
    }
    const who = own.decision && own.reviewer ? `Decided by ${own.reviewer}.` : "";
    fields.querySelector("[data-who]").textContent = lacksReason(own) ? "It counts once you give a reason." : who;
  }

  // What is typed here is the decision on all of `whole`, which holds the check.
  function form(check, whole) {
    const fields = blankForm();
    if (whole.length > 1) {
      fields.querySelector("legend").textContent = `Decide item ${check.item}, with all ${whole.length} of its findings`;
    }
    fill(fields, check);
    queueMicrotask(() => forms.set(fields, check));
    fields.addEventListener("input", ({ target }) => {
      // The others take what this form shows. A part that they share is not sent again,
      // since another tab may have changed it.
      const shown = decisionOf(check);
      const unlike = PARTS.slice(0, 3).filter((part) => whole.some((each) => decisionOf(each)[part] !== shown[part]));
      keep(whole, { ...Object.fromEntries(unlike.map((part) => [part, shown[part]])), [target.name]: target.value });
    });
    return fields;
  }

  // One decision for many. Nothing changes until its button is pressed.
  function formForAll(chosen) {
    const fields = blankForm();
    const hint = fields.querySelector("[data-who]");
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Apply to all" });
    fields.querySelector("legend").textContent = "Decide all of these";
    hint.before(button);
    hint.setAttribute("role", "status");
    button.addEventListener("click", () => {
      const parts = Object.fromEntries(PARTS.slice(0, 3).map((part) => [part, fields.elements[part].value]));
      const some = chosen();
      hint.textContent = lacksReason(parts) ? "Give a reason for accepting them." : `Applied to ${some.length}.`;
      if (!parts.response) delete parts.response;
      if (!lacksReason(parts)) keep(some, parts);
    });
    return fields;
  }

  try {
    reviewer.value = localStorage.getItem(NAME) ?? reviewer.value;
    reviewer.addEventListener("input", () => localStorage.setItem(NAME, reviewer.value));
  } catch {
    // The first decision finds that out too, and says so.
  }
  document.getElementById("save")?.addEventListener("click", download);
  document.getElementById("deciding").hidden = !decidable.length;
  addEventListener("beforeunload", (event) => {
    if (failed || (store.saving && Object.keys(unsaved).length)) event.preventDefault();
  });
  store.watch(reload);
  return { form, formForAll, decisionOf, lacksReason, loaded: reload() };
}
