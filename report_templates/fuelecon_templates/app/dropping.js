// Files and folders, chosen or dropped anywhere on a page that takes them.

async function filesIn(entry) {
  if (entry.isFile) return [[await new Promise((found, failed) => entry.file(found, failed)), entry.fullPath.slice(1)]];
  if (entry.name.startsWith(".")) return [];
  const reader = entry.createReader();
  const found = [];
  // A folder is read a hundred entries at a time.
  for (let some; (some = await new Promise((read, failed) => reader.readEntries(read, failed))).length;) {
    for (const each of some) found.push(...await filesIn(each));
  }
  return found;
}

// `files` resolves to pairs of a file and its path.
function sendFiles(form, files) {
  const body = new FormData(form);
  for (const name of ["files", "folder"]) body.delete(name);
  send(form, form.action, files.then((pairs) => {
    for (const [file, path] of pairs) body.append("files", file, path);
    return body;
  }));
  form.reset();
}

addEventListener("change", ({ target }) => {
  if (!target.matches(".drop input") || !target.files.length) return;
  sendFiles(target.form, Promise.resolve([...target.files].map((file) => [file, file.webkitRelativePath || file.name])));
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  if (!items.length) return;
  event.preventDefault();
  const form = document.querySelector(".drop")?.closest("form") ?? byId("dropped");
  if (!form) return say("This page takes no files.", "refusal");
  // What was dropped can only be asked for during this event.
  const each = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const found = each.map(([entry, file]) => (entry?.isDirectory ? filesIn(entry) : [[file, file.name]]));
  sendFiles(form, Promise.all(found).then((lists) => lists.flat()));
});
