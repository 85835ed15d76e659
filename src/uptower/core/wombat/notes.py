"""The list of all that an import had to approximate or leave out."""

from uptower.core.contract.errors import Step
from uptower.core.contract.warnings import Severity, WarningDetail, warning

_WORST_FIRST = ("high", "medium", "low")


class ImportNotes:
    """Each pointer leads into the request that the import writes."""

    def __init__(self) -> None:
        self._by_message: dict[str, WarningDetail] = {}

    def add(self, code: str, message: str, *location: Step, severity: Severity = "medium") -> None:
        self._by_message.setdefault(message, warning(code, message, *location, severity=severity))

    def listed(self) -> list[WarningDetail]:
        return sorted(self._by_message.values(), key=lambda note: _WORST_FIRST.index(note.severity))
