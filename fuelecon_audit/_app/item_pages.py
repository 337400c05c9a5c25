"""A case's first screen, each item's page, and deciding one item or several."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from flask import Flask, Response, abort, jsonify, request

from .._model.items import ComparisonItem, Item
from .._model.text import counted
from .._output.capped import Paged
from .._output.case_history import entries_about, events
from .._output.item_view import ItemView, as_decided
from .._store.digests import digest_of
from .._words.items import sections
from ..errors import InputError
from . import decisions
from .drafts import waiting_drafts
from .letters import last_letter
from .links import links_of
from .visits import Visit, asked_page
from .workspace import Opened, Workspace, show

_ITEMS, _TO_TICK, _VALUES, _EVENTS = 25, 100, 25, 25
_CHANGED = "An item has changed since this page opened, so nothing was saved. Reload the page."


class ItemPages:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def register(self, app: Flask) -> None:
        case, view = "/cases/<name>/", self._workspace.view
        app.get(case)(view("items", first_screen))
        app.get(f"{case}items/<int:number>")(view("item", item))
        app.post(f"{case}items/<int:number>")(self.decide)
        app.get(f"{case}several")(view("several", several))
        app.post(f"{case}several")(self.decide_several)
        app.post(f"{case}several/<int:number>/undo")(self.undo)

    def decide(self, name: str, number: int) -> Response:
        opened = self._workspace.open(name)
        view, state = _as_shown(opened, number, request.form["shown"]), opened.audited.state
        if changes := decisions.edits_of(view, state, request.form):
            decisions.save(opened.case, state, changes, Visit.of_request())
        said = "It is saved." if changes else "Nothing was changed."
        if "next" not in request.form:
            return jsonify(go=opened.to.item(number), said=said)
        waiting = _undecided(self._workspace.open(name).report.result.items)
        following = _after(number, waiting)
        return jsonify(
            go=opened.to.item(following.number) if following else opened.to.view(), said=said
        )

    def decide_several(self, name: str) -> Response:
        """A field that is left blank changes nothing, and nothing is replaced without asking."""
        opened, form = self._workspace.open(name), request.form
        ticked = (each.partition("-") for each in form.getlist("item"))
        views = [_as_shown(opened, int(number), shown) for number, _, shown in ticked]
        typed = {part: text for part, text in decisions.typed_parts(form).items() if text}
        if not views:
            raise InputError("Tick the items to decide.")
        if not typed:
            raise InputError("Choose a decision, or write a reason or a response.")
        replaced = {view: lost for view in views if (lost := _replaced(view, typed))}
        token = digest_of(list(replaced.values()))
        if form.get("replace") == "none":
            views = [view for view in views if view not in replaced]
        elif replaced and form.get("replace") != token:
            return jsonify(ask=show("replacing", replaced=replaced, token=token))
        changes = [change for view in views for change in _changes(view, typed)]
        if changes:
            state = opened.audited.state
            decisions.save(opened.case, state, changes, Visit.of_request(), len(views))
        return jsonify(go=opened.to.view(), said=f"Saved for {counted(len(views), 'item')}.")

    def undo(self, name: str, number: int) -> Response:
        case = self._workspace.find(name)
        is_whole = decisions.undo(case, number, Visit.of_request())
        said = "It is undone." if is_whole else "It is undone, except for what was changed since."
        return jsonify(go=links_of(case).view(), said=said)


def first_screen(opened: Opened) -> dict[str, Any]:
    state, conclusion = opened.audited.state, opened.report.conclusion
    shown, section = request.args.get("state", "open"), request.args.get("section")
    every = [(each, item) for each in sections(conclusion) for item in each.items]
    of_state = [(each, item) for each, item in every if item.state == shown]
    chosen = [(each.heading, item) for each, item in of_state if section in (None, each.name)]
    return {
        "shown": shown,
        "section": section,
        "states": Counter(item.state for _, item in every),
        "sections": Counter((each.name, each.heading) for each, _ in of_state),
        "page": Paged(chosen, _ITEMS, asked_page()),
        "first": _after(0, _undecided(opened.report.result.items)),
        "at_once": decisions.last_at_once(state),
        "letter": last_letter(opened.audited),
        "drafts": waiting_drafts(opened.case),
    }


def item(opened: Opened, number: int) -> dict[str, Any]:
    result, state = opened.report.result, opened.audited.state
    view = _find(opened, number) or abort(404, f"This case has no item {number}.")
    subjects = {as_decided(each).subject for each in (*view.item.subjects, *view.progress)}
    said = events(entries_about(state.entries, subjects), result)
    others = [each for each in result.items if each.is_open and each is not view.item]
    return {
        "view": view,
        "questions": [decisions.with_remark(each, state) for each in view.questions],
        "values": Paged(view.item.checks, _VALUES, asked_page()),
        "events": Paged(reversed(said), _EVENTS, asked_page("events")),
        "previous": next((each for each in reversed(others) if each.number < number), None),
        "next": _after(number, others),
    }


def several(opened: Opened) -> dict[str, Any]:
    """A comparison is left out, since each of its tests has a decision of its own."""
    result = opened.report.result
    items = [
        (section.heading, each)
        for section in sections(opened.report.conclusion)
        for each in section.items
        if each.subjects and each.state != "settled" and not isinstance(each, ComparisonItem)
    ]
    page = Paged(items, _TO_TICK, asked_page())
    return {
        "page": page,
        "digests": {each.number: ItemView(each, result).digest for _, each in page.shown},
        "at_once": decisions.last_at_once(opened.audited.state),
    }


def _find(opened: Opened, number: int) -> ItemView | None:
    result = opened.report.result
    return next((ItemView(each, result) for each in result.items if each.number == number), None)


def _as_shown(opened: Opened, number: int, digest: str) -> ItemView:
    """Return the item, if it is still about the values that the page showed."""
    state = opened.audited.state
    Visit.of_request().require_last_round(state, state.rounds[-1].number)
    view = _find(opened, number)
    if view is None or view.digest != digest:
        raise InputError(_CHANGED)
    return view


def _undecided(items: Sequence[Item]) -> list[Item]:
    """One that was rejected is still open, and has had its turn."""

    def is_rejected(item: Item) -> bool:
        return item.disposition is not None and item.disposition.decision == "rejected"

    return [i for i in items if i.is_open and (isinstance(i, ComparisonItem) or not is_rejected(i))]


def _after(number: int, items: Sequence[Item]) -> Item | None:
    """Return the next by number. After the last comes the first."""
    others = [each for each in items if each.number != number]
    return next((each for each in others if each.number > number), next(iter(others), None))


def _replaced(view: ItemView, typed: decisions.Parts) -> list[tuple[str, str, str]]:
    """Return each part that would be lost, with its text and with who decided."""
    lost = (
        (part, getattr(value, part), value.reviewer)
        for question in view.questions
        for value in question.values
        for part, text in typed.items()
        if getattr(value, part) not in ("", text)
        and (part, value.decision) != ("decision", "pending")
    )
    return list(dict.fromkeys(lost))


def _changes(view: ItemView, typed: decisions.Parts) -> list[decisions.Change]:
    """What is already so is not saved again, so that its author stays."""
    found = []
    for question in view.questions:
        for value, parts in decisions.changes_to(question, typed):
            if new := {part: text for part, text in parts.items() if getattr(value, part) != text}:
                found.append((value, new))
    return found
