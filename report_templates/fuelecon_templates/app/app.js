"use strict";
const GONE = "The app is not running. Start it again, and open the address that it prints.";

async function ask(address, options = {}) {
  const headers = { Accept: "application/json", ...options.headers };
  const response = await fetch(address, { ...options, headers }).catch(() => { throw new Error(GONE); });
  const answer = await response.json().catch(() => ({ error: response.status === 413 ? "The files are too large. Split them up." : GONE }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

// Decisions go to the case's folder one after another, so that the last one typed is the one kept.
let decisionsSaved = Promise.resolve();

function caseStore(address) {
  const store = {
    async load() {
      await decisionsSaved;
      return Object.fromEntries((await ask(address)).map((row) => [JSON.stringify([row.manufacturer, row.id, row.quantity]), row]));
    },
    save(changes) {
      const body = JSON.stringify(changes.map(({ check, parts }) => ({ check: { ...check, message: "", text: "" }, parts })));
      const saved = decisionsSaved.then(() => ask(address, { method: "POST", body, headers: { "Content-Type": "application/json" } }));
      decisionsSaved = saved.then(
        () => { for (const id of ["update", "stale"]) document.getElementById(id).hidden = false; },
        (error) => { store.failure = `Not saved. ${error.message}`; });
      return saved;
    },
    watch: (reload) => addEventListener("focus", reload),
    saving: "Saving…",
    saved: "All are saved.",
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
    await decisionsSaved;
    const { job } = await ask(form.action, { method: "POST", body: new FormData(form) });
    let state;
    while (!(state = await ask(job)).go) {
      say(`${state.doing}…`, "busy");
      await new Promise((resume) => setTimeout(resume, 200));
    }
    const isDocument = state.go.includes("/documents/");
    say(isDocument ? "It is downloading, and a copy is in the case's folder." : "Done.", "done");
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
