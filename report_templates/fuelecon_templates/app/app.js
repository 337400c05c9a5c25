"use strict";
// Sending a form of the class "job", and following the work that it starts.
const GONE = "The app is not running. Start it again, and open the address that it prints.";
const NAME_COOKIE = "fuelecon-audit-reviewer";
const byId = (id) => document.getElementById(id);
const shown = document.querySelector(".bar").dataset;
const otherTabs = new BroadcastChannel("fuelecon-audit");

// A cookie, since the browser's other stores are lost when the app starts on another port.
const yourName = () => decodeURIComponent(document.cookie.match(`(?:^|; )${NAME_COOKIE}=([^;]*)`)?.[1] ?? "");

function showName() {
  Object.assign(byId("signed"), { textContent: `Reviewing as ${yourName()}`, hidden: !yourName() });
}

// Resolves to whether there is a name.
function askName() {
  const dialog = byId("naming");
  byId("reviewer").value = yourName();
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    if (dialog.returnValue) {
      const name = encodeURIComponent(byId("reviewer").value.trim().slice(0, 200).toWellFormed());
      document.cookie = `${NAME_COOKIE}=${name}; path=/; max-age=31536000; samesite=strict`;
    }
    showName();
    resolve(Boolean(yourName()));
  }, { once: true }));
}

async function ask(address, options = {}) {
  const headers = {
    Accept: "application/json",
    Reviewer: encodeURIComponent(yourName()),
    ...("case" in shown && { "Case-Id": shown.case, "Case-Seen": shown.seen }),
  };
  const response = await fetch(address, { ...options, headers }).catch(() => { throw new Error(GONE); });
  const answer = await response.json().catch(() => ({ error: response.status === 413 ? "The files are too large. Split them up." : GONE }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

// `kind` is "busy", "done" or "refusal".
function say(text, kind) {
  const box = byId("work");
  if (box.textContent === text && box.className === kind && !box.hidden) return;
  Object.assign(box, { textContent: text, className: kind, hidden: false });
  if (kind === "busy") box.append(Object.assign(document.createElement("progress"), { ariaLabel: text }));
  if (kind === "done") setTimeout(() => { box.hidden ||= box.className === "done"; }, 5000);
}

// What was sent, and is not finished. The page stays until all of it is, so that no drop is lost.
const queue = [];

function send(form, address, body) {
  queue.push({ form, address, body });
  if (queue.length === 1) workThroughQueue();
}

async function finished({ address, body }) {
  const waiting = () => (queue.length > 1 ? ` Waiting after this: ${queue.length - 1}.` : "");
  say(`Sending…${waiting()}`, "busy");
  let answer = await ask(address, { method: "POST", body: await body });
  const { job } = answer;
  while (job && !(answer = await ask(job)).go) {
    say(`${answer.doing}…${waiting()}`, "busy");
    await new Promise((resume) => setTimeout(resume, 100));
  }
  otherTabs.postMessage("changed");
  return answer;
}

async function workThroughQueue() {
  const failures = [];
  let last;
  for (; queue.length; queue.shift()) {
    const { form } = queue[0];
    const place = form.querySelector("[data-answer]");
    try {
      const answer = await finished(queue[0]);
      byId("work").hidden = true;
      if (answer.ask) {
        place.innerHTML = answer.ask;
        place.querySelector("button").focus();
      } else if (/\/documents\/\d/.test(answer.go)) {
        Object.assign(document.createElement("a"), { href: answer.go, download: "" }).click();
        say("It is downloading.", "done");
      } else {
        delete form.dataset.edited;
        if (!(last && form.matches("[data-at-once]"))) last = { ...answer, isHere: form.matches("[data-at-once]") };
      }
    } catch (error) {
      byId("work").hidden = true;
      if (!place) failures.push(error.message);
      place?.replaceChildren(Object.assign(document.createElement("p"), { className: "refusal", role: "alert", textContent: `Not saved. ${error.message}` }));
    }
  }
  if (failures.length) say(failures.join(" "), "refusal");
  if (!last || failures.length) return keepUp();
  if (last.said) sessionStorage.setItem("said", last.said);
  const isSameCase = last.go.split("/")[2] === location.pathname.split("/")[2];
  if (last.isHere && isSameCase) location.reload();
  else location.assign(last.go);
}

addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (!form.matches(".job")) return;
  event.preventDefault();
  const address = submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? location.href;
  const body = new FormData(form, submitter);
  // A second press of a button is the same request, and not one more.
  if (queue.some((each) => each.form === form && each.address === address)) return;
  if (!form.matches("[data-signed]") || yourName() || await askName()) send(form, address, body);
});
addEventListener("input", ({ target: { form } }) => {
  if (form?.matches(".job")) form.dataset.edited = "";
  form?.querySelector("[data-answer]")?.replaceChildren();
});
addEventListener("beforeunload", (event) => {
  const hasUnsent = queue.slice(1).length > 0;
  if (hasUnsent || document.querySelector("[data-guarded][data-edited]")) event.preventDefault();
});
byId("signed").addEventListener("click", askName);

showName();
if (sessionStorage.getItem("said")) say(sessionStorage.getItem("said"), "done");
sessionStorage.removeItem("said");
for (const form of document.querySelectorAll("form[data-at-once]")) send(form, form.action, new FormData(form));
if (location.search.includes("token=")) history.replaceState(null, "", location.pathname);
