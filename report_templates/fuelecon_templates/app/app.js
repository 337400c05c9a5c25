"use strict";
const GONE = "The app is not running. Start it again, and open the address that it prints.";

const NAME_KEY = "fuelecon-audit reviewer";
const isReadOnly = Boolean(document.getElementById("read-only"));
const nameField = document.getElementById("reviewer");
const yourName = () => nameField?.value ?? localStorage.getItem(NAME_KEY) ?? "";

// Each request says who makes it, and which case the page shows, as of which entry of its journal.
async function ask(address, { who = yourName(), ...options } = {}) {
  const shown = document.querySelector(".bar").dataset;
  const headers = {
    Accept: "application/json",
    Reviewer: encodeURIComponent(who.toWellFormed()),
    ...("case" in shown && { "Case-Id": shown.case, "Case-Seen": shown.seen }),
    ...options.headers,
  };
  const response = await fetch(address, { ...options, headers }).catch(() => { throw new Error(GONE); });
  const answer = await response.json().catch(() => ({ error: response.status === 413 ? "The files are too large. Split them up." : GONE }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

// Resolves to whether all of the page's decisions are saved. decisions.js gives the real one.
let decisionsSaved = async () => true;

function caseStore(address) {
  const SENT = ["manufacturer", "id", "quantity", "reported", "recomputed", "cells", "decision", "reason", "response", "reviewer"];
  const store = {
    load: async () => Object.fromEntries((await ask(address)).map((row) => [subjectOf(row), row])),
    async save(changes, who) {
      const body = JSON.stringify(changes.map(({ check, parts }) =>
        ({ check: Object.fromEntries(SENT.map((field) => [field, check[field]])), parts })));
      try {
        await ask(address, { who, method: "POST", body, headers: { "Content-Type": "application/json" } });
      } catch (error) {
        store.failure = `Not saved. ${error.message}`;
        throw error;
      }
      for (const id of ["update", "stale"]) document.getElementById(id).hidden = false;
    },
    // Each save is an entry of the journal, so a word is not saved letter by letter.
    pause: 400,
    isReadOnly,
    flushWith: (flush) => { decisionsSaved = flush; },
    watch: (reload) => addEventListener("focus", reload),
    saving: "Saving…",
    saved: isReadOnly ? "The case is read-only." : "All are saved.",
  };
  return store;
}

// A form of the class "job" starts long work, shows its progress, and then goes where it says.
async function runJob(form) {
  const box = document.getElementById("work");
  if (box.className === "busy") return;
  const say = (text, kind) => {
    if (box.textContent === text && box.className === kind) return;
    Object.assign(box, { textContent: text, className: kind, hidden: false });
    if (kind === "busy") box.append(Object.assign(document.createElement("progress"), { ariaLabel: text }));
  };
  try {
    say("Sending…", "busy");
    if (!await decisionsSaved()) throw new Error(`Your latest decisions come first. ${window.decisionStore.failure}`);
    const { job } = await ask(form.action, { method: "POST", body: new FormData(form) });
    let state;
    while (!(state = await ask(job)).go) {
      say(`${state.doing}…`, "busy");
      await new Promise((resume) => setTimeout(resume, 200));
    }
    const isDocument = state.go.includes("/documents/");
    say(isDocument ? `It is downloading${isReadOnly ? "" : ", and a copy is in the case's folder"}.` : "Done.", "done");
    if (isDocument) setTimeout(() => { box.hidden = box.className === "done"; }, 6000);
    if (state.go !== location.pathname) return location.assign(state.go);
    if (!form.matches("[data-at-once]")) history.replaceState(null, "", state.go);
    history.scrollRestoration = "manual";
    location.reload();
  } catch (error) {
    say(error.message, "refusal");
    for (const input of form.querySelectorAll("[type=file]")) input.value = "";
  }
}

if (nameField) {
  nameField.value = localStorage.getItem(NAME_KEY) ?? nameField.value;
  nameField.addEventListener("input", () => localStorage.setItem(NAME_KEY, nameField.value));
}

for (const form of document.querySelectorAll("form.job")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    runJob(form);
  });
  const input = form.querySelector("[type=file]");
  input?.addEventListener("change", () => input.files.length && runJob(form));
  if (form.matches("[data-at-once]")) runJob(form);
}

// Files may be dropped anywhere on a page that takes them.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const input = document.querySelector(".drop input");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (!input) return;
  input.files = event.dataTransfer.files;
  runJob(input.form);
});

if (location.search.includes("token=")) history.replaceState(null, "", location.pathname);
