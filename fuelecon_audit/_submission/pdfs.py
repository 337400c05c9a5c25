"""Opening a PDF that a user gave."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pypdf import PdfReader


def open_pdf(data: bytes) -> PdfReader:
    """The caller says what is wrong with a damaged file, so pypdf's own warnings are kept quiet."""
    import logging

    import pypdf

    logging.getLogger("pypdf").addHandler(logging.NullHandler())
    return pypdf.PdfReader(io.BytesIO(data))
