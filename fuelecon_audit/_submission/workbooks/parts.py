"""The parts of a workbook that is a zip archive."""

from __future__ import annotations

import posixpath
import zipfile
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


def read_part(archive: zipfile.ZipFile, path: str) -> bytes:
    """Empty when there is no such part. Names are matched whatever their case or slashes."""
    names = (n for n in archive.namelist() if n.replace("\\", "/").lower() == path.lower())
    return archive.read(name) if (name := next(names, None)) else b""


def part_as_xml(archive: zipfile.ZipFile, path: str) -> Element:
    from defusedxml.ElementTree import fromstring

    root: Element = fromstring(read_part(archive, path) or b"<empty/>")
    return root


def related_parts(archive: zipfile.ZipFile, path: str) -> dict[str, str]:
    """The path of each part that the workbook refers to, by its id."""
    found = {each.get("Id", ""): each.get("Target", "") for each in part_as_xml(archive, path)}
    return {id: posixpath.normpath(posixpath.join("/xl", to))[1:] for id, to in found.items()}
