"""How a dataset's earlier rows were read. A night's rows are too few to work it out afresh."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import label_key
from uptower.core.datasets.description import DatasetColumn, DatasetDescription
from uptower.core.datasets.reader.columns import SourceColumn, columns_named


class NoRowsError(InputError):
    """A dataset cannot begin with no rows, but a later night may have none."""

    def __init__(self, detail: str) -> None:
        super().__init__(detail, "file")


@dataclass(frozen=True)
class Precedent:
    """Empty for a dataset's first rows."""

    settled: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, DatasetColumn] = field(default_factory=dict)
    """By `label_key` of their names."""

    @classmethod
    def of(cls, earlier: DatasetDescription | None) -> "Precedent":
        if earlier is None:
            return cls()
        return cls(earlier.settled, {label_key(column.name): column for column in earlier.columns})

    @property
    def named_columns(self) -> dict[str, str]:
        """The names of the columns that were used, by their role."""
        return {
            name.removesuffix("_column"): value
            for name, value in self.settled.items()
            if name.endswith("_column")
        }

    def roles_in(self, columns: Sequence[SourceColumn]) -> dict[str, list[SourceColumn]]:
        found = {role: columns_named(name, columns) for role, name in self.named_columns.items()}
        return {role: own for role, own in found.items() if own}

    def knows_any(self, names: Sequence[str]) -> bool:
        """Whether these could be the header, or the notes, of a night with no rows."""
        return any(label_key(name) in self.columns or name.startswith("#") for name in names)

    def left_unused(self, column: SourceColumn) -> bool:
        earlier = self.columns.get(column.key)
        return earlier is not None and earlier.role is None

    def unit_of(self, column: SourceColumn) -> str | None:
        earlier = self.columns.get(column.key)
        return earlier.unit if earlier else None
