"""The product's version, and the order of versions."""

import re

__version__ = "0.4.0"


def release(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"[0-9]{1,9}", version)[:3])
