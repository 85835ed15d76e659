"""Matching the names in a file to those in a request, whatever their case and spacing."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from uptower.core.contract.schema import MAX_NAME_LENGTH
from uptower.core.numerics.arrays import Integers

UNKNOWN = -1


def tidy(name: str) -> str:
    """The name as a turbine's component may have it."""
    if not name.isprintable():
        name = "".join(character if character.isprintable() else " " for character in name)
    return " ".join(name.split())[:MAX_NAME_LENGTH].rstrip() or "unnamed"


def text_key(text: str) -> str:
    """For codes and words, in which a space or a hyphen may tell two apart."""
    return tidy(text).casefold()


def name_key(name: str) -> str:
    """Joins the spellings that the reader joins within one file, such as "WTG 01" and "wtg-01"."""
    spaced = re.sub(r"[ _-]+", " ", unicodedata.normalize("NFKC", text_key(name)).rstrip("."))
    return re.sub(r"(?<=[^0-9]) |(?<=.) (?=[^0-9])", "", spaced)  # but 1-11 is not 11-1


def distinct_names(names: Iterable[str]) -> list[str]:
    """The first spelling of each name, in order of appearance."""
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(name_key(name), tidy(name))
    return list(spellings.values())


def numbered(names: Iterable[str]) -> dict[str, int]:
    """The position of each name, by its key."""
    return {name_key(name): position for position, name in enumerate(names)}


def look_up(
    names: Sequence[str],
    index: Integers,
    numbers: Mapping[str, int],
    key: Callable[[str], str] = name_key,
) -> Integers:
    """The number of each cell in a column of text; UNKNOWN for a blank or a name with none."""
    # A blank cell has index -1, which picks the last element.
    by_name = [*(numbers.get(key(name), UNKNOWN) for name in names), UNKNOWN]
    return np.array(by_name, dtype=np.int64)[index]
