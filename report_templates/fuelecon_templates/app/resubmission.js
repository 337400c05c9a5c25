"use strict";
// The ticks of a table travel as one field, since a form cannot hold thousands.
for (const question of document.querySelectorAll("fieldset.missing")) {
  const boxes = [...question.querySelectorAll("[type=checkbox]")];
  question.addEventListener("change", ({ target }) => {
    if (target.type === "checkbox") question.querySelector("[value=ticked]").checked = true;
    else if (target.value !== "ticked") for (const box of boxes) box.checked = target.value === "withdrawn";
  });
  question.form.addEventListener("formdata", ({ formData }) => {
    formData.set(question.dataset.ticks, boxes.map((box) => Number(box.checked)).join(""));
  });
}
