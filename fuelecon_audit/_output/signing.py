"""Signing a PDF, and checking a signature. Nothing here uses the network."""

from __future__ import annotations

import io
import logging
import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .._model.text import clipped
from .._submission.files import StrPath, read_bytes
from ..errors import InputError, OutputError

PASSPHRASE = "FUELECON_SIGNING_PASSPHRASE"
_INSTALL = 'Install it with: pip install "fuelecon-audit[sign]"'


class Signature(NamedTuple):
    signer: str
    """The certificate's subject, which nobody has vouched for."""
    fingerprint: str
    intact: bool


def signer_from(path: StrPath, passphrase: str | None) -> Callable[[bytes], bytes]:
    """A function that signs a PDF with the key in this PKCS#12 file."""
    _silence()
    try:
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers
    except ImportError:
        raise OutputError(f"Signing needs pyHanko. {_INSTALL}") from None
    secret = os.environ.get(PASSPHRASE) if passphrase is None else passphrase
    data = read_bytes(Path(path))
    try:
        key = signers.SimpleSigner.load_pkcs12_data(data, [], secret.encode() if secret else None)
    except (ValueError, TypeError, AttributeError):
        raise OutputError(
            f"{path}: it is not a PKCS#12 file with a key, or the passphrase is wrong. "
            f"Give the passphrase in {PASSPHRASE}."
        ) from None
    about = signers.PdfSignatureMetadata("Signature", subfilter=fields.SigSeedSubFilter.PADES)

    def sign(document: bytes) -> bytes:
        signed = signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(document)), about, key)
        return bytes(signed.getbuffer())

    return sign


def signatures_of(document: bytes) -> list[Signature]:
    """Raises `InputError` if it is signed, and the signature cannot be examined."""
    if b"/ByteRange" not in document:
        return []
    _silence()
    try:
        from pyhanko.pdf_utils.reader import PdfFileReader
        from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
        from pyhanko_certvalidator import ValidationContext
    except ImportError:
        raise InputError(f"It is signed, and checking that needs pyHanko. {_INSTALL}") from None
    found = []
    try:
        for each in PdfFileReader(io.BytesIO(document), strict=False).embedded_signatures:
            offline = ValidationContext(trust_roots=[], allow_fetching=False)
            status = validate_pdf_signature(each, offline, skip_diff=True)
            whole = status.coverage is SignatureCoverageLevel.ENTIRE_FILE
            name, digest = each.signer_cert.subject.human_friendly, each.signer_cert.sha256.hex()
            found.append(Signature(name, digest, status.intact and status.valid and whole))
    except Exception as error:
        raise InputError(f"Its signature is damaged ({clipped(str(error), 80)}).") from None
    return found


def _silence() -> None:
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).addHandler(logging.NullHandler())
    warnings.filterwarnings("ignore", module="pyhanko")
