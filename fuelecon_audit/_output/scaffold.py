"""A new plugin project, from the files in `fuelecon_templates/plugin_project`."""

from __future__ import annotations

import re
from importlib.resources import files
from pathlib import Path
from string import Template

from .._host.registry import Registry
from .._model.text import quoted
from .._store.atomic import whole_or_nothing
from ..errors import InputError, OutputError

_FILES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "plugin.py": "$package/__init__.py",
    "known_answers.csv": "$package/known_answers.csv",
    "test_conformance.py": "tests/test_conformance.py",
}


def write_project(name: str, folder: Path, built_in: Registry) -> str:
    """Returns the fuel's name as the project spells it."""
    fuel = name.lower().replace("-", "_")
    if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", fuel) or fuel in ("audit", "templates"):
        raise InputError(
            f"{quoted(name)} cannot name a fuel. Use letters, digits and underscores, such as b20."
        )
    if owner := built_in.owner(fuel):
        raise InputError(
            f"{quoted(name)} already means the built-in fuel {owner.fuel.name}. Choose another "
            "name; the plugin guide shows how to turn the project into an alternate method."
        )
    names = {
        "fuel": fuel,
        "package": f"fuelecon_{fuel}",
        "distribution": f"fuelecon-{fuel.replace('_', '-')}",
    }
    paths = {source: folder / Template(path).substitute(names) for source, path in _FILES.items()}
    for path in paths.values():
        if path.exists():
            raise OutputError(f"{path} exists, and is not overwritten. Name an empty folder.")
    for source, path in paths.items():
        text = (files("fuelecon_templates") / "plugin_project" / f"{source}.in").read_text("utf-8")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{path.parent}: {error.strerror}. Name another folder.") from None
        with whole_or_nothing(path) as stream:
            stream.write(Template(text).substitute(names).encode())
    return fuel
