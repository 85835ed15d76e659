"""What the lines above a header, and comments below it, say of the table."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from uptower.core.contract.names import label_key, words_of
from uptower.core.contract.wording import printable
from uptower.core.datasets.reader.grid import Section
from uptower.core.datasets.reader.units import scale_in

_NOTE = re.compile(r"(?P<label>[^:=\t]+)[:=\t]\s*(?P<value>[^\t]+)")
_LEGEND = re.compile(r"[#\s]*(?P<name>[^\s:=]+)(?:\s*[:=\t]|\s{2})(?P<meaning>.+)")
_NUMBER = re.compile(r"\s*[-+]?\d+(?:[.,]\d+)?\s*")
_MOST_CELLS = 50


@dataclass(frozen=True)
class Note:
    """A line such as `# Turbine: T01`."""

    index: int
    """The first row of the grid that it speaks of."""
    label: str
    value: str


def notes_in(lines: Iterable[tuple[int, str]]) -> Iterator[Note]:
    for index, line in lines:
        if (note := _NOTE.match(line[:500])) and (value := printable(note["value"])):
            yield Note(index, note["label"], value)


def notes_above(section: Section) -> Iterator[Note]:
    """From lines with a label and a value, and from small tables of labels above values."""
    for row, below in itertools.pairwise([*section.above, ()]):
        if _is_header_of(row, below):
            pairs = zip(row[:_MOST_CELLS], below, strict=False)
            lines = [f"{label}\t{value}" for label, value in pairs]
        else:
            lines = [_line(row)]
        yield from notes_in((section.index, line) for line in lines)


def legends_of(section: Section, names: Sequence[str]) -> list[str]:
    """For each column, what a line such as `# FF = mean wind (in 0.1 m/s)` says of it."""
    lines = [_line(row)[:500] for row in section.above]
    entries = filter(None, map(_LEGEND.match, lines))
    meanings = {entry["name"]: printable(entry["meaning"], 500) for entry in entries}
    # Tenths can pass for whole units, so even a sentence that names the column counts.
    in_tenths = [printable(line, 500) for line in lines if scale_in(line)[0] < 1][:_MOST_CELLS]
    sentences = {word: line for line in in_tenths for word in words_of(line) if len(word) > 3}
    return [
        meanings.get(name.lstrip("# ")) or sentences.get("".join(words_of(name)[:1]), "")
        for name in names
    ]


def _line(row: Sequence[str]) -> str:
    return "\t".join(filter(None, row[:_MOST_CELLS]))


def _is_header_of(row: Sequence[str], below: Sequence[str]) -> bool:
    labels = [cell for cell in row[:_MOST_CELLS] if cell]
    if any(label_key(label) == "timezone" for label in labels[1::2]):  # where a value would stand
        return True
    # As in "Year, 2024, Page, 1".
    is_pairs = len(labels) % 2 == 0 and not any(map(_NUMBER.fullmatch, below[:_MOST_CELLS:2]))
    return (
        len(labels) > 2
        and not is_pairs
        and not any(map(_NUMBER.fullmatch, labels))
        and any(map(_NUMBER.fullmatch, below[:_MOST_CELLS]))
        and not any(below[len(labels) : _MOST_CELLS])
    )
