"""The files of an archive as one table: which of them belong to it, and what their names say."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import label_key
from uptower.core.contract.wording import counted, listed, quoted
from uptower.core.datasets.limits import require_shape
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.grid import Grid, Section
from uptower.core.datasets.reader.header import count_known
from uptower.core.datasets.reader.table import SourceTable

_MOST_WARNINGS = 50
_NO_PART_OF_A_NAME = re.compile(
    r"(?i)(?<![^\W_])(?:(?:19|20)\d\d(?:[-_.]?[01]\d(?:[-_.]?[0-3]\d(?:[T_ -]?\d{4,6})?)?)?"
    r"|\d\d[-_.]\d\d[-_.](?:19|20)\d\d|q[1-4]|(?:part|page|week|kw)[ _-]?\d+"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember"
    r"|ober|ember)?|status|(?:state|log|alarm|event|stop|fault|failure|export|reading)s?|data"
    r"|downtime|csv|tsv|txt|dat|xlsx?|ods|parquet|json|zip|gz)(?![^\W_])"
)


def choose(
    headers: Mapping[str, Sequence[str]], roles: Sequence[Role], options: DatasetOptions
) -> list[str]:
    """The files whose header suits the kind best, and those with much the same columns."""
    paths_by_header: dict[tuple[str, ...], list[str]] = {}
    for path, names in headers.items():
        if names:
            paths_by_header.setdefault(tuple(names), []).append(path)
    known = {names: count_known(names, roles, options) for names in paths_by_header}
    best = max(known, key=lambda names: (known[names], len(paths_by_header[names])), default=())
    if not best or not (known[best] or options.archive_files):
        return []
    alike = {names for names in known if _are_alike(names, best)}
    if rival := next((n for n in known if n not in alike and known[n] == known[best]), None):
        one, other = (quoted(paths_by_header[names][0]) for names in (best, rival))
        raise InputError(
            f"The data could be in {one} or in {other}, which have different columns. "
            "Set archive_files to a name, or to a pattern such as Status*.csv",
            "archive_files",
        )
    return [path for path, names in headers.items() if tuple(names) in alike]


def stack(grids: Mapping[str, Grid], unread: Sequence[str]) -> Grid:
    """One below the other, with their columns matched by name."""
    first = next(iter(grids.values()))
    places = {path: _keyed(grid.names) for path, grid in grids.items()}
    names: dict[tuple[str, int], str] = {}
    for path, grid in grids.items():
        names |= {key: grid.names[place] for key, place in places[path].items() if key not in names}
    height = sum(grid.cells.height for grid in grids.values())
    require_shape(height, len(names))
    frames, sections, index = [], [], 0
    not_data: dict[str, np.ndarray] = {}
    for path, grid in grids.items():
        blank = pl.repeat(None, grid.cells.height, dtype=pl.String, eager=True)
        own = places[path]
        columns = [grid.cells.to_series(own[key]) if key in own else blank for key in names]
        frames.append(pl.DataFrame({str(place): cells for place, cells in enumerate(columns)}))
        if grid.cells.height:  # or its notes would be taken for those of the next
            sections.append(replace(grid.sections[0], index=index, file=path))
        for reason, rows in grid.not_data.items():
            not_data.setdefault(reason, np.zeros(height, bool))[index : index + len(rows)] = rows
        index += grid.cells.height
    if len({(grid.crs, grid.counts_from_1904) for grid in grids.values()}) > 1:
        detail = "The files differ in their coordinate system, or in the day that dates count from"
        raise InputError(f"{detail}. Set archive_files", "archive_files")
    warnings = list(dict.fromkeys(text for grid in grids.values() for text in grid.warnings))
    return replace(
        first,
        names=list(names.values()),
        cells=pl.concat(frames, rechunk=True),
        sections=sections or [Section()],
        not_data=not_data,
        point_is_decimal=all(grid.point_is_decimal for grid in grids.values()),
        warnings=[*warnings[:_MOST_WARNINGS], *_warnings(grids, unread, names, places)],
        settled={name: value for grid in grids.values() for name, value in grid.settled.items()},
    )


def names_from_files(table: SourceTable, noun: str) -> pl.Series | None:
    """For each row, what its file's name has beside dates and words such as "log".

    None unless that tells the files apart, as it does with one file for each turbine.
    """
    names = [_name_in(section.file or "") for section in table.sections]
    is_expected = "names_from_files" in table.precedent.settled
    if not all(names) or (len(set(names)) == 1 and not is_expected):
        return None
    table.settled["names_from_files"] = "true"
    table.warn(
        f"The {noun} was taken from the names of the files: {listed(sorted(set(names)), most=3)}. "
        f"If a column holds it, set {noun}_column."
    )
    return pl.Series(names).gather(table.section_index())


def _name_in(path: str) -> str:
    rest = _NO_PART_OF_A_NAME.sub(" ", path)
    return " ".join(dict.fromkeys(re.findall(r"[^\W_]+(?:-[^\W_]+)*", rest)))


def _are_alike(names: Sequence[str], others: Sequence[str]) -> bool:
    keys, other_keys = set(map(label_key, names)), set(map(label_key, others))
    return 2 * len(keys & other_keys) > len(keys | other_keys)


def _keyed(names: Sequence[str]) -> dict[tuple[str, int], int]:
    """The place of each column, by its name and by how often that has come so far."""
    seen: Counter[str] = Counter()
    places = {}
    for place, key in enumerate(map(label_key, names)):
        seen[key] += 1
        places[key, seen[key]] = place
    return places


def _warnings(
    grids: Mapping[str, Grid],
    unread: Sequence[str],
    names: Mapping[tuple[str, int], str],
    places: Mapping[str, Mapping[tuple[str, int], int]],
) -> list[str]:
    warnings = []
    if unread:
        warnings.append(
            f"{counted(len(grids), 'file')} of the archive made the table, and not "
            f"{listed(unread, most=5)}. To choose others, set archive_files."
        )
    if empty := [path for path, grid in grids.items() if not grid.cells.height]:
        warnings.append(f"There are no rows in {listed(empty, most=5)}.")
    for path, own in places.items():
        if lacking := [name for key, name in names.items() if name and key not in own]:
            warnings.append(
                f"Not all files have the same columns. {quoted(path)} lacks {listed(lacking)}, "
                "where its rows count as blank."
            )
            break
    return warnings
