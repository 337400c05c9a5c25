"""Opening a PDF that a user gave."""

from __future__ import annotations

import io
import zlib
from typing import TYPE_CHECKING

from ..errors import InputError
from . import limits

if TYPE_CHECKING:
    from pypdf import PdfReader

_PIECE = 1 << 24


def open_pdf(data: bytes) -> PdfReader:
    """The caller says what is wrong with a damaged file, so pypdf's own warnings are kept quiet."""
    import logging

    import pypdf

    logging.getLogger("pypdf").addHandler(logging.NullHandler())
    return pypdf.PdfReader(io.BytesIO(data))


def attachments_of(data: bytes, path: object) -> dict[str, bytes]:
    """A large audit's results are far past pypdf's own limits, so ours stand in their place."""
    import pypdf

    most = limits.RESULTS_BYTES
    try:
        with pypdf.apply_configuration(
            maximum_declared_stream_length=len(data), zlib_maximum_output_length=most
        ):
            if _unpacks_to_more(data, most):
                raise limits.exceeded(path, "bytes when unpacked", most, "Get a fresh copy.")
            return {name: found[0] for name, found in open_pdf(data).attachments.items()}
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path}: it is not a readable PDF ({error}). Get a fresh copy.") from None


def _unpacks_to_more(data: bytes, most: int) -> bool:
    """The bytes are counted without being kept, since pypdf would hold them all before refusing."""
    size = 0
    for attachment in open_pdf(data).attachment_list:
        stream = attachment.pdf_object["/EF"]["/F"]  # type: ignore[index]
        if "/Filter" in stream and stream["/Filter"] not in ("/FlateDecode", ["/FlateDecode"]):
            raise ValueError("an attachment is packed in a way that we never use")
        packed, unpacker = stream._data if "/Filter" in stream else b"", zlib.decompressobj()
        while packed and size <= most and not unpacker.eof:
            size += len(unpacker.decompress(packed, _PIECE))
            packed = unpacker.unconsumed_tail
    return size > most
