"""How large an input may be. Each limit is far above real use: a model year is 5,000 tests."""

import copy
import zipfile
from contextlib import suppress

from ..errors import InputError

FILE_BYTES = 250_000_000
UNPACKED_BYTES = 500_000_000
RESULTS_BYTES = 4_000_000_000
ROWS = 2_000_000
WORKBOOK_CELLS = 30_000_000
WORKBOOK_COLUMNS = 16_384
FILES = 1000
LINE_CHARACTERS = 1_000_000
CELL_CHARACTERS = 32_767
JSON_DEPTH = 20
JSON_KEYS = 1000


def exceeded(place: object, what: str, limit: int, cure: str = "Split it up.") -> InputError:
    return InputError(f"{place}: it exceeds the limit of {limit:,} {what}. {cure}")


def long_cell(place: object) -> InputError:
    return exceeded(place, "characters in a cell", CELL_CHARACTERS, "Look for an unclosed quote.")


def refuse_large_archive(
    place: object, archive: zipfile.ZipFile, most: int = UNPACKED_BYTES
) -> None:
    members = archive.infolist()
    if sum(member.file_size for member in members) > most:
        raise exceeded(place, "bytes when unpacked", most)
    if any(_is_understated(archive, member) for member in members):
        raise InputError(
            f"{place}: it is damaged, and unpacks to more bytes than its directory says. "
            "Get a fresh copy."
        )


def _is_understated(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
    """calamine does not stop at the size that is stated, so the bytes are counted first."""
    unbounded, size = copy.copy(member), 0
    unbounded.file_size = 2**62
    # Whoever reads a member that is damaged in some other way says so.
    with suppress(Exception), archive.open(unbounded) as stream:
        while piece := stream.read(1 << 16):
            size += len(piece)
            if size > member.file_size:
                return True
    return False
