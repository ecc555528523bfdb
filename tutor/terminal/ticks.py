"""Reading which points of a scheme a student says that they made."""

import re
import unicodedata


def ticked(line: str, count: int) -> set[int] | None:
    """The numbers, from 1, or None if the line does not give them."""
    points = set(range(1, count + 1))
    line = unicodedata.normalize("NFKC", line).lower().strip(". ")
    if line in ("all", "none", "0"):
        return points if line == "all" else set()
    numbers: set[int] = set()
    for word in filter(None, re.split(r"[\s,;、&]+|and", line)):
        span = re.fullmatch(r"([0-9]{1,2})(?:[-–]([0-9]{1,2}))?", word)
        if not span:
            return None
        numbers.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return numbers if numbers and numbers <= points else None
