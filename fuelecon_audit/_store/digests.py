"""The digest by which a case, a round or an item is seen to have changed."""

import hashlib


def digest_of(value: object, length: int = 64) -> str:
    """Cases hold these, in names and in `case.json`, so a value must keep its digest."""
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:length]
