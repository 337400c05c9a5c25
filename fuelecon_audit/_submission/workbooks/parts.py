"""The parts of a workbook that is a zip archive."""

from __future__ import annotations

import posixpath
import zipfile
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

# A submitted file may not make the parser read another file or a network, or expand an entity.
_PARSING = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}


def read_part(archive: zipfile.ZipFile, path: str) -> bytes:
    """Empty when there is no such part. Names are matched whatever their case or slashes."""
    names = (n for n in archive.namelist() if n.replace("\\", "/").lower() == path.lower())
    return archive.read(name) if (name := next(names, None)) else b""


def part_as_xml(archive: zipfile.ZipFile, path: str) -> Element:
    from lxml import etree

    root = etree.fromstring(read_part(archive, path) or b"<empty/>", etree.XMLParser(**_PARSING))
    _refuse_entities(root)
    return root


def stream_elements(part: IO[bytes], *tags: str) -> Iterator[Element]:
    """Yield each element with one of these tags, and then discard it.

    A whole sheet as a tree would take ten times its size in memory.
    """
    from lxml import etree

    for count, (_, element) in enumerate(etree.iterparse(part, tag=tags, **_PARSING)):
        if count == 0:
            _refuse_entities(element)
        yield element
        element.clear()
        while element.getprevious() is not None:
            del element.getparent()[0]


def _refuse_entities(element: Element) -> None:
    declarations = element.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise ValueError("no spreadsheet program declares an XML entity")


def related_parts(archive: zipfile.ZipFile, path: str) -> dict[str, str]:
    """The path of each part that the workbook refers to, by its id."""
    found = {each.get("Id", ""): each.get("Target", "") for each in part_as_xml(archive, path)}
    return {id: posixpath.normpath(posixpath.join("/xl", to))[1:] for id, to in found.items()}
