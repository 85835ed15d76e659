"""A grid being read: which column has which role, and what became of every row."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import counted, listed, printable, quoted
from uptower.core.datasets.description import DatasetColumn, RowsLeftOut
from uptower.core.datasets.options import NO_COLUMN, DatasetOptions
from uptower.core.datasets.reader import non_data_rows
from uptower.core.datasets.reader.columns import Role, SourceColumn, columns_named
from uptower.core.datasets.reader.grid import Grid
from uptower.core.datasets.reader.precedent import NoRowsError, Precedent
from uptower.core.numerics.arrays import Flags

_PADDING = " \t\n\r\0\x1a\xa0\u2007\u200b\u202f\u3000"
_NOTE = re.compile(r"(?P<label>[^:=\t]+)[:=\t]\s*(?P<value>[^\t]+)")
_MAX_COMMENTS = 100_000
_MOST_COLUMNS_SHOWN = 30

_Read = TypeVar("_Read")


@dataclass(frozen=True)
class Need:
    """A role that a kind cannot do without, in the words of a refusal."""

    role: Role
    meaning: str
    otherwise: str = ""


class SourceTable:
    """Columns are read at full length; `kept` says which rows count, and only ever shrinks."""

    def __init__(self, grid: Grid, options: DatasetOptions, precedent: Precedent) -> None:
        self.options = options
        self.precedent = precedent
        self.settled = dict(grid.settled)
        self.dates_alone: list[SourceColumn] = []
        self.point_is_decimal = grid.point_is_decimal
        self.first_row = grid.first_row
        self.warnings = list(grid.warnings)
        self.cells = grid.cells
        for name in self.cells.columns:  # in place, so that the table is never held twice
            if self.cells[name].str.contains(f"^[{_PADDING}]|[{_PADDING}]$|^$").any():
                stripped = self.cells[name].str.strip_chars(_PADDING).replace("", None)
                self.cells.replace_column(int(name), stripped)
        self.kept = np.ones(self.cells.height, dtype=bool)
        self.left_out: list[RowsLeftOut] = []
        self.roles: dict[SourceColumn, str] = {}
        self.units: dict[SourceColumn, str] = {}
        self._notes = [(0, "\t".join(filter(None, row[:20]))) for row in grid.above]
        names = [printable(name) for name in grid.names]
        units = self._take_units_row()
        self.columns = [SourceColumn(place, name, units[place]) for place, name in enumerate(names)]
        self._drop_non_data_rows(names)
        if precedent.columns and not self.kept.any() and not precedent.knows_any(names):
            raise InputError(f"The file has no rows, and {listed(names)} is not its header", "file")
        self.require_rows()
        named = {role: self._look_up(role, name) for role, name in options.named_columns().items()}
        taken = {column for columns in named.values() for column in columns}
        self._named = precedent.roles_in([c for c in self.columns if c not in taken]) | named

    # Columns

    def candidates(self, role: Role) -> list[SourceColumn]:
        """The columns that the form names for the role, or the free ones that fit, best first."""
        if role.name in self._named:
            return self._named[role.name]
        free = self.free_columns()
        if role.form_field in DatasetOptions.model_fields:
            free = [column for column in free if not self.precedent.left_unused(column)]
        ranks = {column: role.rank(column) for column in free}
        fitting = [column for column, rank in ranks.items() if rank is not None]
        return sorted(fitting, key=lambda column: (self.is_blank(column), ranks[column]))

    def find(self, role: Role, among: Sequence[SourceColumn] | None = None) -> SourceColumn | None:
        """Give the role to the column that fits it best, if any does."""
        candidates = self.candidates(role) if among is None else among
        if not candidates:
            return None
        best = candidates[0]
        rivals = [
            rival
            for rival in candidates[1:]
            if self.is_named(role)
            or (role.rank(rival) == role.rank(best) and not self.is_blank(rival))
        ]
        if rivals:
            choices = ", ".join(f"{quoted(c.name)} ({c.position + 1})" for c in [best, *rivals[:9]])
            raise InputError(
                f"The {role.name} could be in any of the columns {choices}. "
                f"Set {role.form_field} to the name or number of one",
                role.form_field,
            )
        self.roles[best] = role.name
        return best

    def require(self, role: Role, meaning: str) -> SourceColumn:
        column = self.find(role)
        if column is None:
            raise self.lacking(Need(role, meaning))
        return column

    def lacking(self, *needs: Need | Literal[False]) -> InputError:
        """One refusal for all of the needs that are not False."""
        unmet = [need for need in needs if need]
        sentences = [
            f"No column holds {need.meaning}: set {need.role.form_field}{need.otherwise}."
            for need in unmet
        ]
        return InputError(" ".join([*sentences, self._columns_shown()]), unmet[0].role.form_field)

    def attempt(self, role: Role, read: Callable[["SourceTable"], _Read]) -> _Read | None:
        """Read a role that the kind can do without. Unless it was asked for, a fault only warns."""
        if self.is_named(role):
            return read(self)
        options, roles = self.options, dict(self.roles)
        self.options = options.model_copy(update={"skip_bad_rows": False})
        try:
            return read(self)
        except InputError as error:
            self.roles = roles
            self.warn(
                f"Nothing was kept for {role.form_field}. {error.detail.split('. Correct it')[0]}."
            )
            return None
        finally:
            self.options = options

    def is_named(self, role: Role) -> bool:
        return role.name in self._named

    def named_columns(self) -> set[SourceColumn]:
        return {column for columns in self._named.values() for column in columns}

    def used_columns(self) -> dict[str, str]:
        """For each role, what its form field would have to say."""
        names = [column.name for column in self.columns]
        used: dict[str, list[str]] = {}
        for column, role in self.roles.items():
            is_clear = column.name and names.count(column.name) == 1
            used.setdefault(role, []).append(column.name if is_clear else str(column.position + 1))
        return {role: "+".join(parts) for role, parts in used.items()}

    def free_columns(self) -> list[SourceColumn]:
        taken = self.named_columns().union(self.roles)
        return [column for column in self.columns if column not in taken]

    def text(self, column: SourceColumn) -> pl.Series:
        """The column's cells, trimmed; null where blank or left out."""
        cells = self.cells.to_series(column.position)
        return cells if self.kept.all() else cells.set(pl.Series(~self.kept), None)

    def sample(self, column: SourceColumn, size: int) -> pl.Series:
        """The first cells that are filled and kept."""
        cells = self.cells.to_series(column.position)
        top = cells.head(10 * size).filter(self.kept[: 10 * size]).drop_nulls()
        return (top if len(top) >= size else self.text(column).drop_nulls()).head(size)

    def is_blank(self, column: SourceColumn) -> bool:
        return not (
            self.cells.to_series(column.position).is_not_null().to_numpy() & self.kept
        ).any()

    def described_columns(self) -> list[DatasetColumn]:
        return [
            DatasetColumn(
                name=column.name, role=self.roles.get(column), unit=self.units.get(column)
            )
            for column in self.columns
            if column.name or not self.is_blank(column)
        ]

    # Rows

    def reject(
        self, rows: Flags, column: SourceColumn, problem: str, form_field: str | None = None
    ) -> None:
        """Refuse the first of these rows or, if the form allows it, leave them all out.

        `problem` follows the cell's value and "which", as in "is not a number".
        """
        rows = rows & self.kept
        if not rows.any():
            return
        if self.options.skip_bad_rows and not (rows == self.kept).all():
            self.leave_out(rows, f"a value in {quoted(column.name)} that {problem}")
            return
        form_field = form_field or f"{self.roles[column]}_column"
        others = int(rows.sum()) - 1
        raise InputError(
            f"{self.cite(int(rows.argmax()), column)}, which {problem}"
            + (f" (and so for {counted(others, 'more row')})" if others else "")
            + f". Correct it, check {form_field}, or set skip_bad_rows",
            form_field,
        )

    def cite(self, index: int, column: SourceColumn) -> str:
        value = self.cells.item(index, column.position)
        shown = quoted(value) if value else "a blank"
        return f"Row {self.first_row + index} has {shown} in column {quoted(column.name)}"

    def leave_out(self, rows: Flags, reason: str, *, warn: bool = True) -> None:
        rows = rows & self.kept
        if count := int(rows.sum()):
            self.kept = self.kept & ~rows
            first_row = self.first_row + int(rows.argmax())
            self.left_out.append(RowsLeftOut(reason=reason, rows=count, first_row=first_row))
            if warn:
                self.warn(f"Left out {self._tally(rows)}: {reason}.")

    def require_rows(self) -> None:
        if not self.kept.any():
            reasons = "; ".join(f"{counted(n.rows, 'row')}: {n.reason}" for n in self.left_out)
            left_out = f" (left out {reasons})" if reasons else ""
            raise NoRowsError(f"There are no rows of data{left_out}")

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(sentence)

    def warn_of(self, rows: Flags, sentence: str) -> None:
        """Warn if there are any such rows. The sentence has `{rows}` where they are counted."""
        if (rows := rows & self.kept).any():
            self.warn(sentence.replace("{rows}", self._tally(rows), 1))

    def notes(self, role: Role) -> Iterator[tuple[int, str]]:
        """What lines such as `# Turbine: T01` say of the role, and from which row index on."""
        for index, line in self._notes:
            note = _NOTE.match(line[:500])
            value = printable(note["value"]) if note else ""
            if note and value and role.rank(SourceColumn(0, note["label"])) is not None:
                yield index, value

    def _columns_shown(self) -> str:
        """A sentence that lists the columns, each with a few of its values."""
        shown = []
        for column in self.columns[:_MOST_COLUMNS_SHOWN]:
            values = self.sample(column, 20).unique(maintain_order=True).head(3)
            examples = ", ".join(quoted(printable(value, 30)) for value in values)
            name = quoted(column.name) if column.name else f"number {column.position + 1}"
            if column.name or examples:
                shown.append(f"{name} ({examples or 'blank'})")
        more = len(self.columns) - _MOST_COLUMNS_SHOWN
        return f"The columns are {', '.join(shown)}" + (f" and {more:,} more" if more > 0 else "")

    def _tally(self, rows: Flags) -> str:
        count, first_row = int(rows.sum()), self.first_row + int(rows.argmax())
        return (
            f"row {first_row}" if count == 1 else f"{count:,} rows (the first is row {first_row})"
        )

    def _take_units_row(self) -> list[str]:
        if self.cells.height and non_data_rows.is_units_row(cells := self.cells.row(0)):
            self.leave_out(np.arange(self.cells.height) == 0, non_data_rows.UNITS, warn=False)
            return [printable(cell or "") for cell in cells]
        return [""] * self.cells.width

    def _drop_non_data_rows(self, names: list[str]) -> None:
        for flags in non_data_rows.classify(self.cells, names):
            rows = flags.to_numpy() & self.kept
            if flags.name == non_data_rows.COMMENT:
                indexes = np.flatnonzero(rows)
                if len(indexes) > _MAX_COMMENTS:
                    raise InputError(f"More than {_MAX_COMMENTS:,} rows begin with '#'", "file")
                lines = self.cells.to_series(0).gather(indexes)
                self._notes += zip(indexes.tolist(), lines, strict=True)
            self.leave_out(rows, flags.name, warn=flags.name != non_data_rows.EMPTY)

    def _look_up(self, role: str, name: str) -> list[SourceColumn]:
        columns = [] if name == NO_COLUMN else columns_named(name, self.columns)
        if not columns and name != NO_COLUMN:
            detail = f"There is no column {quoted(name)}. {self._columns_shown()}"
            raise InputError(detail, f"{role}_column")
        return columns
