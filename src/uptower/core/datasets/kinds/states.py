"""Logs in which each row is a state that lasts until the turbine's next row."""

import re
from dataclasses import dataclass

import numpy as np

from uptower.core.contract.names import label_key
from uptower.core.contract.wording import quoted
from uptower.core.datasets.events import Instants
from uptower.core.datasets.kinds.event_roles import CATEGORY
from uptower.core.datasets.kinds.event_texts import Texts, reassign
from uptower.core.datasets.reader.columns import SourceColumn
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import read_names

_NAMES_A_STATE = re.compile(
    "stat(?:us|e|ut|o$)|zustand|estado|etat|tilstand|mode$|状态|状態|состояние"
)
_SUBJECT = "(?:(?:wind)?turbine|wtg|wec|system|anlage|unit)?(?:is)?"
# Both are matched by `label_key`. A log of events has no rows for a turbine that merely runs.
_RUNNING = re.compile(
    f"{_SUBJECT}(?:run|running|operating|operational|(?:in|normal)?(?:operation|production|betrieb)"
    "|producing|generating|online|available|fullperformance|gridconnected|produktion|normalbetrieb"
    "|(?:en)?(?:marcha|marche|operacion|produccion|fonctionnement)|emoperacao|inmarcia|i?drift"
    "|inbedrijf|(?:正常)?(?:运行|发电)|并网(?:运行|发电)?|運転中?|работа)"
)
_PERHAPS_RUNNING = re.compile(
    f"{_SUBJECT}(?:ok|normal|ready|up|(?:re)?start(?:ed)?|no(?:errors?|faults?|alarms?)|正常)"
)
_LEAST_SHARE = 0.1
_SAMPLE_ROWS = 2_000


@dataclass(frozen=True)
class SignOfStates:
    column: SourceColumn
    value: str
    is_sure: bool

    @property
    def evidence(self) -> str:
        return f"Many rows have {quoted(self.value)} in column {quoted(self.column.name)}"


def find_sign(table: SourceTable) -> SignOfStates | None:
    """A column that says of many rows, but not of all, that the turbine runs."""
    signs = []
    for column in table.columns:
        role, is_state = table.roles.get(column), _NAMES_A_STATE.search(label_key(column.name))
        if role not in ("category", "code", "remark") and not (role is None and is_state):
            continue
        cells = table.sample(column, _SAMPLE_ROWS).str.head(50).rename("cell")
        counts = cells.value_counts().sort("count", "cell", descending=True).head(50).rows()
        for pattern in (_RUNNING, _PERHAPS_RUNNING):
            running = {
                cell: count
                for cell, count in counts
                if pattern.fullmatch(label_key(cell).strip("0123456789"))
                or (pattern is _PERHAPS_RUNNING and is_state and cell == "0")
            }
            may_count = pattern is _RUNNING or is_state or role == "remark"
            if may_count and 0 < _LEAST_SHARE * len(cells) <= sum(running.values()) < len(cells):
                signs.append(SignOfStates(column, next(iter(running)), pattern is _RUNNING))
    return max(signs, key=lambda sign: sign.is_sure, default=None)


def accept(table: SourceTable, sign: SignOfStates) -> None:
    table.warn(
        f"{sign.evidence}, so each row was read as a state that lasts until the turbine's next. "
        "If the rows are events, set rows_are."
    )


def name_states(table: SourceTable, texts: Texts) -> None:
    """Analyses tell states apart by category, so the column that names them becomes that."""
    if CATEGORY.name in table.roles.values() or table.is_named(CATEGORY) or table.precedent.columns:
        return
    named = [c for c in table.free_columns() if _NAMES_A_STATE.search(label_key(c.name))]
    sign = find_sign(table)
    column = sign.column if sign else next(iter(named), None)
    if column and column not in table.named_columns():
        reassign(table, texts, column, CATEGORY)
        texts[CATEGORY.name] = read_names(table, column)


def runs_backwards(table: SourceTable, start: Instants) -> bool:
    """Whether the file has the newest rows first."""
    return bool(np.sign(np.diff(start[table.kept].view(np.int64))).sum() < 0)
