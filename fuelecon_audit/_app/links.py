"""The addresses of a case's pages. Each keeps the manufacturer that the tab has chosen."""

from __future__ import annotations

from typing import NamedTuple
from urllib.parse import quote, urlencode

from flask import request

from .._model.checks import Check
from .._model.text import printable
from .._store.cases import CaseFolder


class CaseLinks(NamedTuple):
    case: CaseFolder
    manufacturer: str = ""

    def view(self, path: str = "", /, **query: object) -> str:
        every = {"of": self.manufacturer, **query}
        asked = urlencode({name: printable(str(value)) for name, value in every.items() if value})
        address = f"/cases/{quote(self.case.folder.name)}/{quote(path)}"
        return f"{address}?{asked}" if asked else address

    def item(self, number: int) -> str:
        return self.view(f"items/{number}")

    def values(self, **filters: object) -> str:
        return self.view("values", **filters)

    def value(self, check: Check) -> str:
        return self.view("value", id=check.id, quantity=check.quantity)


def links_of(case: CaseFolder) -> CaseLinks:
    return CaseLinks(case, request.args.get("of", ""))


def with_page(number: int, name: str = "page") -> str:
    """Return the address of another page of the list that is being shown."""
    query = {each: value for each, value in request.args.items() if each != "token"}
    return f"?{urlencode(query | {name: number})}"
