"""Pieces of messages. What comes from a file passes through here before a user or a log sees it."""

import re
from collections.abc import Sequence

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")


def printable(text: str, longest: int = 200) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text[:longest]).split())


def quoted(text: str) -> str:
    return f"'{printable(text, 60)}{'...' if len(text) > 60 else ''}'"


def listed(texts: Sequence[str], most: int = 12) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
