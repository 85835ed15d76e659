"""Text with a separator between its cells."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import quoted
from uptower.core.datasets.limits import MIB, require_shape
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.grid import Grid, frame_of, text_schema
from uptower.core.datasets.reader.header import Header, find_header, rows_to_search

if TYPE_CHECKING:
    from _csv import Reader

# The comma is last, so that a single column of decimal commas is not split.
_SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
_BLOCK_BYTES = 2 * MIB
_FIRST_SLOW_ROWS = 20_000
_COMMENT = re.compile(r"#+ \D")


@dataclass(frozen=True)
class _Head:
    """The top of the file, as split by one separator."""

    separator: str
    header: Header
    rows: list[list[str]]
    body_offset: int


def grid_of_text(text: bytes, roles: Sequence[Role], options: DatasetOptions) -> Grid:
    """`text` is UTF-8 with lines that end in LF."""
    head = _choose_head(text, roles, options)
    header, separator = head.header, head.separator
    width, first_row = len(header.names), header.index + 2
    require_shape(_count_lines(text, head.body_offset), width)
    cells = _split_body(text, head)
    above = head.rows[: header.index]
    if separator == " ":
        above = [[" ".join(row)] for row in above]
    return Grid(header.names, cells, first_row, above, point_is_decimal=separator in ", ")


def _count_lines(text: bytes, offset: int) -> int:
    lines = [text.count(b"\n", start, start + MIB) for start in range(offset, len(text), MIB)]
    if 0 in lines[:-1]:
        raise InputError("The file has a line longer than the limit of 1 MiB", "file")
    return sum(lines)


def _choose_head(text: bytes, roles: Sequence[Role], options: DatasetOptions) -> _Head:
    lines = list(itertools.islice(io.BytesIO(text[:MIB]), 2 * rows_to_search(options)))
    declared = re.match(rb'"?sep=([,;|\t])', text, re.IGNORECASE)
    if options.separator:
        separators = [_SEPARATORS.get(options.separator, " ")]
    else:
        separators = [declared[1].decode()] if declared else [*_SEPARATORS.values(), " "]
    heads = [head for mark in separators if (head := _head(lines, mark, roles, options))]
    if len(heads) > 1 and heads[-1].separator == " ":
        # Titles and names have spaces too, so spaces count only where nothing else splits the rows.
        spaced = heads.pop()
        if _is_even(spaced) and not any(_is_even(head) and head.header.known for head in heads):
            heads.append(spaced)
    if not heads:
        raise InputError(
            "No row names the columns. Add one above the data, or set header_row", "header_row"
        )
    return max(heads, key=lambda head: (head.header.known, _is_even(head), head.header.merit))


def _head(
    lines: list[bytes], separator: str, roles: Sequence[Role], options: DatasetOptions
) -> _Head | None:
    reader = _reader((line.decode(errors="replace") for line in lines), separator)
    rows, last_lines = [], []
    try:
        for row in itertools.islice(reader, rows_to_search(options) + 1):
            rows.append(row)
            last_lines.append(reader.line_num)
    except csv.Error:
        pass  # the rows so far will do; reading the body reports the error
    header = find_header(rows, roles, options)
    if header is None or not header.names:
        return None
    return _Head(separator, header, rows, sum(map(len, lines[: last_lines[header.index]])))


def _is_even(head: _Head) -> bool:
    """Whether most rows below the header have as many cells as it has, and that is several."""
    width = len(head.header.names)
    widths = [len(row) for row in head.rows[head.header.index + 1 :] if row]
    return width > 1 and 2 * sum(width <= cells <= width + 1 for cells in widths) > len(widths)


def _reader(lines: Iterable[str], separator: str) -> "Reader":
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _split_body(text: bytes, head: _Head) -> pl.DataFrame:
    separator, width = head.separator, len(head.header.names)
    body = io.BytesIO(text)
    body.seek(head.body_offset)
    frames = [frame_of((), width)]
    stretch = _FIRST_SLOW_ROWS
    while body.tell() < len(text):
        frames += _split_regular(body, separator, width)
        next_row = head.header.index + 2 + sum(frame.height for frame in frames)
        rows = _split_irregular(body, separator, width, next_row)
        frames.append(frame_of(itertools.islice(rows, stretch), width))
        stretch *= 2  # one odd row costs little, and a file full of them few failed attempts
    return pl.concat(frames)


def _split_regular(body: io.BytesIO, separator: str, width: int) -> Iterator[pl.DataFrame]:
    """The quick way, for as long as the text is regular. Leaves `body` where it stops being so."""
    while separator != " " and (block := _next_block(body)):
        frame = _split_block(block, separator, width)
        if frame is None:
            body.seek(-len(block), io.SEEK_CUR)
            return
        yield frame


def _next_block(body: io.BytesIO) -> bytes:
    """Whole lines that do not end inside quotes. Parsing in blocks keeps the memory low."""
    pieces = [body.read(_BLOCK_BYTES), body.readline()]
    quotes = sum(piece.count(b'"') for piece in pieces)
    while quotes % 2 and len(pieces) < 1_000 and (line := body.readline()):
        pieces.append(line)
        quotes += line.count(b'"')
    return b"".join(pieces)


def _split_block(block: bytes, separator: str, width: int) -> pl.DataFrame | None:
    has_quoted_cells = b'"' in block and _matches(block, f'(?:^|[{separator}\n]) *"')
    if has_quoted_cells and not _is_well_quoted(block, separator, padding=""):
        return None
    try:
        return pl.read_csv(
            f"{separator.join('x' * width)}\n".encode() + block,  # polars goes by the first row
            has_header=False,
            separator=separator,
            quote_char='"' if has_quoted_cells else None,
            schema=text_schema(width),
        ).slice(1)
    except pl.exceptions.PolarsError:
        return None


def _is_well_quoted(text: bytes, separator: str, padding: str) -> bool:
    cell = f'(?:{padding}"(?:[^"]|"")*"{padding}|[^"{separator}\n]*)'
    return _matches(text, rf"\A{cell}(?:[{separator}\n]{cell})*\z")


def _matches(text: bytes, pattern: str) -> bool:
    """By polars, whose patterns take linear time and no stack."""
    return bool(pl.Series([text]).cast(pl.String).str.contains(pattern).item())


def _split_irregular(
    body: io.BytesIO, separator: str, width: int, first_row: int
) -> Iterator[list[str]]:
    """Reads stray quotes, padding and ragged rows, and can say where an error is."""
    lines: list[bytes] = []

    def remembered() -> Iterator[str]:
        while line := body.readline():
            lines.append(line)
            yield line.decode()

    number = first_row
    try:
        for row in _reader(remembered(), separator):
            if len(lines) > 1 and not _is_well_quoted(b"".join(lines), separator, padding=" *"):
                raise _unclosed(number, lines[0])
            yield row if len(row) == width else _fitted(row, width, number, separator)
            lines.clear()
            number += 1
    except csv.Error:
        raise _unclosed(number, lines[0]) from None


def _fitted(row: list[str], width: int, number: int, separator: str) -> list[str]:
    if _COMMENT.match(line := separator.join(row)):
        row = [line]
    elif extra := next((cell for cell in row[width:] if cell.strip()), None):
        raise InputError(
            f"Row {number} has more cells than the header's {width}, such as {quoted(extra)}. "
            "Put quotes around cells that hold the separator, or set separator or header_row",
            "separator",
        )
    elif separator == " " and 1 < len(row) < width:
        raise InputError(
            f"Row {number} has {len(row)} cells and the header {width}. With spaces between "
            f"cells there is no telling which is missing: {quoted(line)}",
            "separator",
        )
    return (row + [""] * width)[:width]


def _unclosed(number: int, line: bytes) -> InputError:
    return InputError(
        f"Row {number} has a quotation mark that is never closed, or a cell of more than "
        f"{csv.field_size_limit():,} characters: {quoted(line[:400].decode(errors='replace'))}",
        "file",
    )
