"""The page for one vehicle. Its script posts the form, and swaps in what comes back."""

from __future__ import annotations

import io
from collections.abc import Mapping
from decimal import localcontext
from urllib.parse import quote

from flask import Flask, Response, jsonify, request, send_file

from .._model.numbers import CONTEXT
from .._topics import load_registry
from .vehicle import CYCLE_NAMES, MOST_TESTS, VehicleForm, fuel_title
from .vehicle_answer import Answer
from .vehicle_wording import NAME_WANTED
from .vehicle_workbook import LONGEST_NAME, saved_name, workbook
from .workspace import show


def register(app: Flask) -> None:
    app.get("/vehicle")(_page)
    app.post("/vehicle")(_posted)


def _page() -> str:
    return _render("vehicle", VehicleForm(load_registry(), {}), {})


def _posted() -> Response:
    form, action = VehicleForm(load_registry(), request.form), request.form.get("do")
    with localcontext(CONTEXT):
        if action == "calculate":
            answer = Answer(form)
            return _swap(form, answer.slips, answer)
        if action == "save":
            return _save(form)
        return _swap(form, {})


def _save(form: VehicleForm) -> Response:
    """What is only questioned may be saved, because a reviewer can accept it."""
    name = saved_name(form)
    slips = Answer(form).unusable | ({} if name else {form.name.name: NAME_WANTED})
    if slips:
        return _swap(form, slips)
    file_name = f"{name}.xlsx"
    response = send_file(io.BytesIO(workbook(form)), download_name=file_name, as_attachment=True)
    response.headers["File-Name"] = quote(file_name)
    return response


def _swap(form: VehicleForm, slips: Mapping[str, str], answer: Answer | None = None) -> Response:
    return jsonify(html=_render("vehicle_form", form, slips, answer))


def _render(
    template: str, form: VehicleForm, slips: Mapping[str, str], answer: Answer | None = None
) -> str:
    return show(
        template,
        form=form,
        slips=slips,
        answer=answer,
        fuels={name: fuel_title(name) for name in form.fuels},
        cycles=CYCLE_NAMES,
        most_tests=MOST_TESTS,
        longest_name=LONGEST_NAME,
    )
