"""The report's fonts. They ship with matplotlib, so the machine needs none of its own."""

from __future__ import annotations

import importlib.util
import re
from functools import cache
from pathlib import Path

FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif.ttf", "DejaVuSansMono.ttf")


def font_path(name: str) -> Path:
    spec = importlib.util.find_spec("matplotlib")
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / name


@cache
def _drawable() -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    regular, bold = (FT2Font(str(font_path(name))).get_charmap() for name in FONTS[:2])
    return frozenset(regular.keys() & bold.keys())


def drawable(text: str) -> str:
    """Spells out each character that the font lacks, since a missing glyph breaks PDF/A."""

    def spelled(match: re.Match[str]) -> str:
        code = ord(match[0])
        # Emoji and variation selectors send the text engine looking for a color font.
        missing = code not in _drawable() or code > 0xFFFF or 0xFE00 <= code <= 0xFE0F
        return f"[U+{code:04X}]" if missing else match[0]

    return re.sub(r"[^\x00-\x7f]", spelled, text)
