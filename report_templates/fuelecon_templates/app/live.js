// Each part that is marked data-live follows the case, whichever tab or computer changes it.
const SECONDS_BETWEEN_LOOKS = 3;
const liveParts = (root) => new Map([...root.querySelectorAll("[data-live]")].map((part) => [part.dataset.live, part]));
const asServed = new Map([...liveParts(document)].map(([name, part]) => [name, part.outerHTML]));
let version = "";
let isLooking = false;

async function keepUp() {
  if (isLooking || queue.length || document.querySelector("[data-at-once]") || !asServed.size) return;
  isLooking = true;
  try {
    const response = await fetch(location.href, { headers: { "If-None-Match": version } });
    if (response.status !== 200 || queue.length) return;
    version = response.headers.get("ETag") ?? "";
    takeOver(new DOMParser().parseFromString(await response.text(), "text/html"));
  } catch {
    // The app has stopped. The next thing that is sent says so.
  } finally {
    isLooking = false;
  }
}

function takeOver(page) {
  const now = page.querySelector(".bar").dataset;
  if (now.case !== shown.case) return;
  if (now.round !== shown.round || page.querySelector("[data-at-once]")) {
    if (!document.querySelector("[data-edited]")) return location.reload();
    return say("The case has changed since this page opened. Keep what you typed, and reload it.", "refusal");
  }
  const parts = liveParts(document);
  for (const [name, part] of liveParts(page)) {
    const html = part.outerHTML;
    if (html === asServed.get(name) || parts.get(name)?.querySelector("[data-edited]")) continue;
    parts.get(name)?.replaceWith(part);
    asServed.set(name, html);
  }
}

otherTabs.addEventListener("message", keepUp);
addEventListener("focus", keepUp);
addEventListener("pageshow", (event) => event.persisted && keepUp());
setInterval(() => document.hidden || keepUp(), SECONDS_BETWEEN_LOOKS * 1000);
