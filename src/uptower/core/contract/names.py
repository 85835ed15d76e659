"""Folding names and texts into keys, so that spellings of one thing compare equal."""

import re
import unicodedata

from uptower.core.contract.schema import MAX_NAME_LENGTH

SPACING_RULES = (
    (r"\.+$", ""),
    (r"[ _-]+", " "),
    (r"([^0-9]) ", r"\1"),
    (r"(.) ([^0-9])", r"\1\2"),
)
"""Patterns and their replacements, to apply in order. They drop a name's closing full stops and
its spacing, except between digits: 1-11 is not 11-1. The file reader applies them to whole columns
with polars, so they must also be valid in Rust's regex, which has no look-around."""

_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l"})


def tidy(name: str) -> str:
    """The name as a turbine's component may have it: printable, on one line, and not too long."""
    if not name.isprintable():
        name = "".join(character if character.isprintable() else " " for character in name)
    return " ".join(name.split())[:MAX_NAME_LENGTH].rstrip() or "unnamed"


def fold_text(text: str) -> str:
    """Text of any length, without case and with single spaces."""
    return " ".join(text.split()).casefold()


def text_key(text: str) -> str:
    """For codes and words, in which a space or a hyphen may tell two apart."""
    return fold_text(tidy(text))


def name_key(name: str) -> str:
    """For turbines, components and categories: "WTG 01" and "wtg-01" have the same key."""
    key = unicodedata.normalize("NFKC", text_key(name))
    for pattern, replacement in SPACING_RULES:
        key = re.sub(pattern, replacement, key)
    return key


def words_of(text: str) -> list[str]:
    """Lower-case words without accents, split at punctuation and at camelCase."""
    letters = unicodedata.normalize("NFKD", text)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare)
    return re.findall(r"[^\W_]+", spaced.casefold().translate(_PLAIN_LETTERS))


def label_key(text: str) -> str:
    """For headers, units and other labels in a file: only their letters and digits count."""
    return "".join(words_of(text))
