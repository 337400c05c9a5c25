"""An independent auditor of fuel economy and CREE values reported under 40 CFR Part 600."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._model.version import __version__
from .errors import AuditError, InputError, OutputError, PluginError

if TYPE_CHECKING:
    from ._api.auditing import audit, calculate
    from ._api.verifying import Verification, verify
    from ._api.writing import (
        explain,
        to_json,
        write_html,
        write_json,
        write_letter,
        write_marked,
        write_pdf,
        write_xlsx,
    )
    from ._model.checks import Check, Status
    from ._model.conclusion import Outcome
    from ._model.history import Progress
    from ._model.items import Item, Problem
    from ._model.notices import Notice
    from ._model.results import Result

__all__ = [
    "AuditError",
    "Check",
    "InputError",
    "Item",
    "Notice",
    "Outcome",
    "OutputError",
    "PluginError",
    "Problem",
    "Progress",
    "Result",
    "Status",
    "Verification",
    "__version__",
    "audit",
    "calculate",
    "explain",
    "to_json",
    "verify",
    "write_html",
    "write_json",
    "write_letter",
    "write_marked",
    "write_pdf",
    "write_xlsx",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that `--help` and plugins do not pay for the whole auditor.
        homes = [
            "_model.checks",
            "_model.conclusion",
            "_model.history",
            "_model.items",
            "_model.notices",
            "_model.results",
            "_api.auditing",
            "_api.writing",
            "_api.verifying",
        ]
        if name in __all__:
            for home in homes:
                if hasattr(module := import_module(f".{home}", __name__), name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
