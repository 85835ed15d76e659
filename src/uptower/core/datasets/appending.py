"""Datasets that grow. Each upload is a packed part, and the dataset is the parts joined."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import name_key
from uptower.core.contract.wording import listed
from uptower.core.datasets.condition import Condition
from uptower.core.datasets.content import Content
from uptower.core.datasets.description import DatasetDescription
from uptower.core.datasets.events import Events
from uptower.core.datasets.joining import joined, row_count
from uptower.core.datasets.limits import MAX_ROWS
from uptower.core.datasets.options import NO_COLUMN, DatasetKind, DatasetOptions
from uptower.core.datasets.packing import pack, unpack
from uptower.core.datasets.reading import read_file
from uptower.core.datasets.summaries import summary_of

GROWING_KINDS: tuple[DatasetKind, ...] = ("events", "weather", "condition")

_ROLES_OF_VERSION_1 = (
    "turbine",
    "farm",
    "start",
    "end",
    "duration",
    "component",
    "category",
    "code",
    "remark",
)


@dataclass(frozen=True)
class Appended:
    description: DatasetDescription
    """Of the whole dataset, with the warnings and the rows left out of its newest part."""
    added: int
    replaced: int
    """Rows that took the place of earlier ones. For weather, these two count hours."""


def open_parts(parts: Sequence[bytes]) -> Content:
    """The parts come oldest first. Any run of them may have been joined and packed again."""
    return joined([unpack(part) for part in parts])


def describe_appended(
    parts: Sequence[bytes], earlier: DatasetDescription, new: DatasetDescription
) -> Appended:
    """`new` describes the last of the parts, and `earlier` the dataset without it."""
    known = {column.name for column in new.columns}
    columns = [*new.columns, *(column for column in earlier.columns if column.name not in known)]
    described = {"columns": columns, "settled": earlier.settled | new.settled}
    if not new.rows:
        unchanged = {"rows": earlier.rows, "summary": earlier.summary}
        return Appended(new.model_copy(update=described | unchanged), 0, 0)
    from uptower.core.datasets.outlines import outlines_of  # which needs polars

    *old, latest = outlines_of(parts)
    whole = joined([*old, latest])
    if row_count(whole) > MAX_ROWS:
        raise InputError(f"The dataset would have more than the limit of {MAX_ROWS:,} rows", "file")
    if new.kind == "weather":
        rows, added = earlier.rows + new.rows, row_count(whole) - row_count(joined(old))
    else:
        rows, added = row_count(whole), row_count(whole) - earlier.rows
    warnings = [*new.warnings, *_warnings_of_reused_ids(old, latest)]
    grown = {"rows": rows, "summary": summary_of(whole), "warnings": warnings}
    return Appended(new.model_copy(update=described | grown), added, row_count(latest) - added)


def _warnings_of_reused_ids(old: Sequence[Content], latest: Content) -> list[str]:
    """A correction keeps the turbine or the start. Ids that begin anew keep neither."""
    if not isinstance(latest, Events) or latest.ids is None:
        return []
    new_ids = set(latest.ids.values)
    newest = _turbines_and_starts(latest, new_ids)
    former: dict[str, tuple[str, int]] = {}
    for part in old:
        if isinstance(part, Events):
            former |= _turbines_and_starts(part, new_ids)
    reused = [
        event_id
        for event_id, (turbine, start) in former.items()
        if start != newest[event_id][1] and name_key(turbine) != name_key(newest[event_id][0])
    ]
    if not reused:
        return []
    return [
        f"The ids {listed(reused, most=3)} were those of events of another turbine and time, which "
        "are now replaced. If ids begin anew in each file, start again with id_column set to '-'."
    ]


def _turbines_and_starts(events: Events, ids: set[str]) -> dict[str, tuple[str, int]]:
    if events.ids is None:
        return {}
    rows = np.flatnonzero(events.ids.where(ids.__contains__))
    cells = events.ids.index[rows], events.turbine_index[rows], events.start.view(np.int64)[rows]
    return {
        events.ids.values[place]: (events.turbines[turbine], start)
        for place, turbine, start in zip(*(column.tolist() for column in cells), strict=True)
    }


def upgrade(
    packed: bytes,
    original: bytes,
    file_name: str,
    options: DatasetOptions,
    description: DatasetDescription,
) -> tuple[bytes, DatasetDescription]:
    """Ready a dataset of version 1 to grow, by reading again what that version did not keep.

    All that it did keep stays as it is.
    """
    content = unpack(packed)
    if isinstance(content, Events):
        options = options.model_copy(update=_as_first_read(description, options))
    again = read_file(original, file_name, options)
    match content, again.content:
        case Events() as old, Events() as new if np.array_equal(
            old.turbine_index, new.turbine_index
        ):
            kept = {
                name: getattr(new, name) for name in ("ids", "cost", "other_columns", "headers")
            }
            packed = pack(replace(old, **kept))
        case Condition() as old, Condition() as new if len(old.units) == len(new.units):
            packed = pack(replace(old, first_read_at=new.first_read_at))
        case Events() | Condition(), _:
            detail = (
                "This dataset's file is now read differently. Upload it again, and append there"
            )
            raise InputError(detail, "file")
    read_again = {"columns": again.description.columns, "settled": again.description.settled}
    return packed, description.model_copy(update=read_again)


def _as_first_read(description: DatasetDescription, options: DatasetOptions) -> dict[str, str]:
    """The form fields that make today's rules choose the columns of a log of version 1."""
    fields = {"rows_are": "events"}
    for role in _ROLES_OF_VERSION_1:
        names = [column.name for column in description.columns if column.role == role]
        if role not in options.named_columns() and (names or role != "turbine"):
            fields[f"{role}_column"] = "+".join(names) or NO_COLUMN
    return fields
