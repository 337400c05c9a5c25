"use strict";
// What was typed lives in history.state, and never in the address, which a browser may synchronize.
// The first edit after an answer starts a new entry, so that Back returns to that answer.
(() => {
  const NOT_RUNNING = "The app is not running. Start it again, and open the address that it prints.";
  const page = document.getElementById("vehicle");
  const find = (selector) => page.querySelector(selector);
  const typed = () => Object.fromEntries(new FormData(find("form")));
  let requests = 0;
  let edits = 0;

  function remember() {
    const state = { typed: typed(), isAnswered: false };
    if (history.state?.isAnswered) history.pushState(state, "");
    else history.replaceState(state, "");
  }

  // An answer beside entries that did not give it could be copied by mistake.
  function withdrawAnswer() {
    if (!find("#answer")) return;
    find("#answer").remove();
    find("#vehicle-news").textContent = "The entries have changed. Press Calculate for a new answer.";
  }

  async function download(file, name) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    await restore(); // which takes away any slip that held up an earlier try
    find("#vehicle-news").textContent = `${name} is downloading. Drop it on a case to audit it.`;
  }

  function swap(html, isEdited) {
    const latest = typed();
    const focused = page.contains(document.activeElement) && document.activeElement.id;
    page.innerHTML = html;
    if (isEdited) {
      // These keys were pressed while the app was answering.
      for (const field of page.querySelectorAll(".entry input, .entry select")) {
        field.value = latest[field.name] ?? field.value;
      }
      withdrawAnswer();
    }
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  // Resolves to whether the page now shows the app's reply. A later request overtakes an earlier one.
  async function post(entries, action) {
    const request = ++requests;
    const editsBefore = edits;
    find("#vehicle-trouble").hidden = true;
    try {
      const body = new URLSearchParams({ ...entries, do: action });
      const response = await fetch("/vehicle", { method: "POST", body, headers: { Accept: "application/json" } })
        .catch(() => { throw new Error(NOT_RUNNING); });
      if (response.headers.has("File-Name")) {
        await download(await response.blob(), decodeURIComponent(response.headers.get("File-Name")));
        return false;
      }
      const reply = await response.json().catch(() => ({ error: NOT_RUNNING }));
      if (reply.error) throw new Error(reply.error);
      if (request !== requests) return false;
      swap(reply.html, edits !== editsBefore);
      return true;
    } catch (error) {
      Object.assign(find("#vehicle-trouble"), { textContent: error.message, hidden: false }).scrollIntoView({ block: "nearest" });
      return false;
    }
  }

  async function act(action) {
    if (!await post(typed(), action)) return;
    if (find("#answer")) history.replaceState({ typed: typed(), isAnswered: true }, "");
    else remember();
    const added = action === "add" ? [...page.querySelectorAll(".test select")].at(-1) : null;
    (added ?? find("[aria-invalid]") ?? find("#answer"))?.focus();
  }

  const restore = () => post(history.state?.typed ?? {}, history.state?.isAnswered ? "calculate" : "show");

  page.addEventListener("submit", (event) => {
    event.preventDefault();
    act(event.submitter?.value ?? "calculate");
  });
  page.addEventListener("input", (event) => {
    edits += 1;
    withdrawAnswer();
    remember();
    if (event.target.name === "fuel") act("show");
  });
  addEventListener("popstate", restore);
  if (history.state?.typed) restore();
})();
