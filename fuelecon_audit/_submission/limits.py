"""How large an input may be. Each limit is far above real use: a model year is 5,000 tests."""

import zipfile

from ..errors import InputError

FILE_BYTES = 250_000_000
UNPACKED_BYTES = 500_000_000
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


def refuse_large_archive(place: object, archive: zipfile.ZipFile) -> None:
    # zipfile never unpacks more than a member declares, so the sum can be trusted.
    if sum(member.file_size for member in archive.infolist()) > UNPACKED_BYTES:
        raise exceeded(place, "bytes when unpacked", UNPACKED_BYTES)
