"""Finding the files of a submission, and telling the format of each from its content."""

from __future__ import annotations

import glob
import hashlib
import io
import os
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable
from operator import attrgetter
from pathlib import Path, PurePosixPath

import attrs

from .._model.notices import Notice
from .._model.results import InputFile
from .._model.text import printable
from ..errors import InputError
from . import limits
from .delimited import find_encoding, read_delimited
from .documents import NoTableError, refuse_document, refuse_xml
from .records import read_json
from .sheets import Sheet
from .web_pages import read_web_page
from .workbooks.reading import is_workbook, read_workbook

StrPath = str | os.PathLike[str]


@attrs.frozen
class File:
    name: str
    data: bytes = attrs.field(repr=False)
    path: Path | None = None
    """Where it is, or where the archive that holds it is."""
    enclosed: bool = False
    """It came in a folder or an archive, and the user did not name it."""
    most_unpacked: int = limits.UNPACKED_BYTES

    def describe(self) -> InputFile:
        return InputFile(self.name, hashlib.sha256(self.data).hexdigest())


def expanded(paths: Iterable[StrPath]) -> list[Path]:
    """With wildcards filled in, which the shells of Windows leave to the program."""
    found = []
    for path in map(Path, paths):
        is_pattern = re.search(r"[*?]", str(path)) and not os.path.lexists(path)
        matches = glob.glob(str(path).replace("[", "[[]")) if is_pattern else []  # noqa: PTH207
        found += sorted(map(Path, matches)) or [path]
    return found


def open_files(paths: Iterable[StrPath]) -> list[File]:
    """Files go by their own names, with their folders' names only where two would be alike."""
    distinct: dict[Path, File] = {}
    for path in expanded(paths):
        for file in (
            _in_folder(path) if path.is_dir() else [File(path.name, read_bytes(path), path)]
        ):
            assert file.path is not None
            distinct.setdefault(file.path.resolve(), file)
    uses = Counter(file.name for file in distinct.values())
    files: dict[str, File] = {}
    for path, file in distinct.items():
        name = file.name if uses[file.name] == 1 else f"{path.parent.name}/{file.name}"
        for each in _unpacked(attrs.evolve(file, name=name, path=path)):
            name = printable(each.name)
            name = f"{name} ({len(files) + 1})" if name in files else name
            files[name] = attrs.evolve(each, name=name)
    return list(files.values())


def is_litter(name: str) -> bool:
    """What an operating system, a version control or an open spreadsheet leaves in a folder."""
    litter = ("__MACOSX", "Thumbs.db", "desktop.ini")
    parts = (part for part in PurePosixPath(name).parts if part != "..")
    return any(part in litter or part.startswith(("~$", ".")) for part in parts)


def _in_folder(folder: Path) -> list[File]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: {error.strerror}. Give a readable folder.")

    files: list[File] = []
    size, seen = 0, set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        seen.add(Path(parent).resolve())
        wanted = (name for name in folders if not is_litter(name))
        folders[:] = sorted(n for n in wanted if Path(parent, n).resolve() not in seen)
        for path in (Path(parent, name) for name in sorted(names)):
            name = path.relative_to(folder).as_posix()
            if is_litter(name) or path.is_fifo() or path.is_socket():
                continue
            files.append(File(name, read_bytes(path), path, enclosed=True))
            size += len(files[-1].data)
            if len(files) > limits.FILES:
                raise limits.exceeded(folder, "files", limits.FILES)
            if size > limits.UNPACKED_BYTES:
                raise limits.exceeded(folder, "bytes", limits.UNPACKED_BYTES)
    if not files:
        raise InputError(f"{folder}: the folder is empty. Put the submission's files in it.")
    return files


def _unpacked(file: File) -> list[File]:
    """The members of a zip archive that the user named. Nothing is written to disk."""
    if file.enclosed or not file.data.startswith(b"PK\x03\x04") or is_workbook(file.data):
        return [file]
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    limits.refuse_large_archive(file.name, archive)
    members = [m for m in archive.infolist() if not (m.is_dir() or is_litter(m.filename))]
    if len(members) > limits.FILES:
        raise limits.exceeded(file.name, "files", limits.FILES)
    files = []
    for member in sorted(members, key=attrgetter("filename")):
        name = f"{file.name}/{member.filename}"
        if member.file_size > limits.FILE_BYTES:
            raise limits.exceeded(name, "bytes", limits.FILE_BYTES)
        try:
            with archive.open(member) as stream:
                files.append(File(name, stream.read(member.file_size), file.path, enclosed=True))
        except Exception:
            problem = "it is damaged, or encrypted with a password"
            raise InputError(f"{name}: {problem}. Unpack it, and give the folder.") from None
    return files


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        if path.stat().st_size <= most:
            with path.open("rb") as stream:
                # A pipe has no size, so it is read in pieces until it ends or passes the limit.
                data = bytearray()
                while len(data) <= most and (piece := stream.read(1 << 20)):
                    data += piece
            if len(data) <= most:
                return bytes(data)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Give the path of a readable file.") from None
    raise limits.exceeded(path, "bytes", most)


def sheets_of(file: File, known: Callable[[str], bool], notices: list[Notice]) -> Iterable[Sheet]:
    name, data = file.name, file.data
    refuse_document(name, data)
    if is_workbook(data):
        return read_workbook(name, data, notices, file.most_unpacked)
    if data.startswith(b"PK\x03\x04"):
        raise NoTableError(name, "an archive", "Unpack it, and give the tables that it holds")
    if not data[:1000].strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe") and len(data) <= 1000:
        raise InputError(f"{name}: the file is empty. Export it again.")
    encoding = find_encoding(name, data, notices)
    start = data[:400].decode(encoding, "ignore")
    if re.match(r'\s*(\{\s*["}]|\[\s*[{\[\]])', start) or name.lower().endswith(".json"):
        return read_json(name, data, encoding)
    if re.match(r"\s*<([!?]|[a-zA-Z][\w:.-]*[\s>/])", start):
        markup = data.decode(encoding, "replace")
        refuse_xml(name, markup)
        return [read_web_page(name, markup)]
    return [read_delimited(name, data, encoding, known)]
