"use strict";
// The reviewer's decisions. A store keeps them: this browser's, unless the app has given its own.

// An id bears its manufacturer's name only while another's records are audited too.
function subjectOf({ manufacturer, id, quantity }) {
  const whose = ` (${manufacturer})`;
  return JSON.stringify([manufacturer, id.endsWith(whose) ? id.slice(0, -whose.length) : id, quantity]);
}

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
  const SAID = ["decision", "reason", "response"];
  const PARTS = [...SAID, "reviewer"];
  const VALUES = ["reported", "recomputed", "cells"];
  const COMPARED = "FE206";
  const NAME = "fuelecon-audit reviewer";
  const store = window.decisionStore ?? browserStore(digest);
  const [reviewer, note, again] = ["reviewer", "decided", "again"].map((id) => document.getElementById(id));
  const forms = new Map();
  let stored = {};
  // What was typed here and is not yet known to be stored, by subject.
  const unsaved = new Map();
  // The store is asked one thing after another, so that the last thing typed is the one kept.
  let turn = Promise.resolve();
  let timer;
  let failed = false;

  // What was saved on other values has lapsed, and is no part of the decision on these.
  const isAbout = (saved, check) => VALUES.every((name) => (saved[name] ?? check[name]) === check[name]);
  const savedOn = (check) => [stored[subjectOf(check)]].find((saved) => saved && isAbout(saved, check));
  function decisionOf(check) {
    const latest = { ...check, ...savedOn(check), ...unsaved.get(subjectOf(check))?.parts };
    return Object.fromEntries(PARTS.map((part) => [part, latest[part]]));
  }
  const lacksReason = ({ decision, reason }) => decision === "accepted" && !reason.trim();
  const decidable = checks.filter((check) => check.kind);
  const decided = () => decidable.filter((check) => SAID.some((part) => decisionOf(check)[part]));
  const itemsDecided = () => new Set(decided().map((check) => check.item)).size;

  function show() {
    const state = failed ? store.failure : unsaved.size ? store.saving : store.saved;
    if (again) again.hidden = !failed;
    note.textContent = `Items decided so far: ${itemsDecided()}. ${state ?? ""}`.trim();
    for (const [fields, check] of forms) {
      if (fields.isConnected) fill(fields, check);
      else forms.delete(fields);
    }
    changed();
  }

  // `partsFor` gives what changes in each check. Who decided changes only with the decision.
  function keep(some, partsFor, pause = 0) {
    for (const check of some) {
      const [subject, typed, who] = [subjectOf(check), partsFor(check), reviewer.value];
      const decides = "decision" in typed || ("reason" in typed && !decisionOf(check).reviewer);
      const parts = { ...unsaved.get(subject)?.parts, ...typed, ...(decides && { reviewer: who }) };
      unsaved.set(subject, { subject, check, parts, who });
    }
    show();
    clearTimeout(timer);
    if (pause) timer = setTimeout(flush, pause);
    else flush();
  }

  async function send() {
    try {
      for (const [who, changes] of Map.groupBy([...unsaved.values()], (change) => change.who)) {
        await store.save(changes, who);
        for (const change of changes) settle(change);
      }
      failed = false;
    } catch {
      failed = true;
    }
    show();
    return !failed;
  }

  function settle({ subject, check, parts }) {
    stored[subject] = { ...savedOn(check), ...parts };
    // More may have been typed meanwhile. Only that is still to be sent.
    const later = unsaved.get(subject);
    const rest = Object.entries(later.parts).filter(([part, text]) => parts[part] !== text);
    if (rest.length) unsaved.set(subject, { ...later, parts: Object.fromEntries(rest) });
    else unsaved.delete(subject);
  }

  const flush = () => (turn = turn.then(send));
  const reload = () => (turn = turn.then(async () => {
    stored = await store.load().catch(() => stored);
    show();
  }));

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
    fields.disabled = Boolean(store.isReadOnly);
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
    const saved = stored[subjectOf(check)];
    const by = ({ reviewer: name }) => (name ? ` by ${name}` : "");
    let remark = own.decision && own.reviewer ? `Decided${by(own)}.` : "";
    if (lacksReason(own)) remark = "It counts once you give a reason.";
    if (!own.decision && saved?.decision && !isAbout(saved, check)) {
      remark = `It was ${saved.decision}${by(saved)} on other values. That decision has lapsed.`;
    }
    fields.querySelector("[data-who]").textContent = remark;
  }

  // What is typed here is the decision on all of `whole`, which holds the check.
  function form(check, whole) {
    const fields = blankForm();
    if (whole.length > 1) {
      fields.querySelector("legend").textContent = `Decide item ${check.item}, with all ${whole.length} of its findings`;
    }
    if (check.code === COMPARED) {
      const { options } = fields.elements.decision;
      options[1].text = "Accepted: it is official";
      options[2].text = "Rejected: it shows a disparity";
    }
    fill(fields, check);
    queueMicrotask(() => forms.set(fields, check));
    fields.addEventListener("input", ({ target }) => {
      // Only choosing a decision decides anything, and the others then take this form's reason too.
      // A part that they share is not sent again, since another tab may have changed it.
      const { reason } = decisionOf(check);
      const isDecision = target.name === "decision";
      const sharesReason = isDecision && reason && whole.some((each) => decisionOf(each).reason !== reason);
      const parts = { ...(sharesReason && { reason }), [target.name]: target.value };
      keep(whole, () => parts, isDecision ? 0 : store.pause);
    });
    return fields;
  }

  // One decision for many. Nothing changes until its button is pressed.
  function formForAll(chosen) {
    const fields = blankForm();
    const hint = fields.querySelector("[data-who]");
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Apply to all" });
    fields.querySelector("legend").textContent = "Decide all of these";
    const label = Object.assign(document.createElement("label"), { hidden: true });
    const replace = Object.assign(document.createElement("input"), { type: "checkbox" });
    label.dataset.replace = "";
    label.append(replace, "Replace what was already decided or written");
    hint.before(button, label);
    hint.setAttribute("role", "status");
    button.addEventListener("click", async () => {
      // A field that is left blank erases nothing.
      const filled = SAID.map((part) => [part, fields.elements[part].value]).filter(([, text]) => text.trim());
      const parts = Object.fromEntries(filled);
      if (!filled.length || lacksReason({ reason: "", ...parts })) {
        hint.textContent = filled.length ? "Give a reason for accepting them." : "Choose a decision, or write something.";
        return;
      }
      // Another tab may have decided some of them.
      const every = chosen();
      if (store.saving) {
        note.textContent = store.saving;
        await reload();
      }
      const wouldErase = (own) => filled.some(([part, text]) =>
        own[part].trim() && own[part] !== text && !(part === "decision" && own.decision === "pending"));
      const some = every.filter((check) => replace.checked || !wouldErase(decisionOf(check)));
      const changesIn = (own) => filled.filter(([part, text]) => own[part] !== text);
      const left = every.length - some.length;
      keep(some.filter((check) => changesIn(decisionOf(check)).length), (check) => Object.fromEntries(changesIn(decisionOf(check))));
      hint.textContent = `Applied to ${some.length}.` + (left ? ` Left as they were, because something else was already decided or written: ${left}.` : "");
      label.hidden = !left;
      replace.checked = false;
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
  again?.addEventListener("click", flush);
  document.getElementById("deciding").hidden = !decidable.length;
  addEventListener("beforeunload", (event) => {
    if (failed || (store.saving && unsaved.size)) event.preventDefault();
  });
  store.watch(reload);
  store.flushWith?.(flush);
  return { form, formForAll, decisionOf, lacksReason, loaded: reload() };
}
