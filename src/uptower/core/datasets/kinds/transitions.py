"""Logs in which one row raises an alarm and a later one clears it."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import quoted
from uptower.core.datasets.events import NO_TIME, Clearances, Instants
from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.kinds.event_roles import TRANSITION
from uptower.core.datasets.kinds.event_texts import TEXT_ROLES, Texts, reassign
from uptower.core.datasets.reader.columns import SourceColumn
from uptower.core.datasets.reader.numbers import flags
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.reader.text import indexed, plain_words, read_text, stated_words
from uptower.core.datasets.sequences import Pairing, alarms_of, pair
from uptower.core.datasets.text_column import TextColumn
from uptower.core.numerics.arrays import Flags

_RAISES = (
    "raised?|on|active|activat(?:ed?|ion)|set|com(?:e|es|ing)|came|incoming|appear(?:ed|s)?|alm"
    "|occur(?:red)?|trigger(?:ed)?|kommt|kommend|gekommen|aktiv|ein|activ[oa]|activad[oa]|actif"
    "|apparition|attivo|发生|触发|产生|発生"
)
_CLEARS = (
    "clear(?:ed)?|off|inactive|deactivat(?:ed?|ion)|reset|go(?:ne|es|ing)?|went|outgoing|rtn"
    "|disappear(?:ed|s)?|restored|recovered|return(?:ed)? to normal|geht|gehend|gegangen|inaktiv"
    "|aus|inactiv[oa]|desactivad[oa]|inactif|disparition|inattivo|恢复|复位|消除|復旧|解除"
)
_RAISED = rf"^(?:(?:alarm|fault)[ _]?)?(?:{_RAISES}|start|begin|beginn|inicio|début|in|k|\+|开始)$"
_CLEARED = f"^(?:(?:alarm|fault)[ _]?)?(?:{_CLEARS}|end|ended|ende|fin|out|g|-|结束)$"
# Work orders and plain events have such words too, so they never settle what the rows are.
_PERHAPS_RAISED = "^(?:open(?:ed)?|new|alarm|fault|error|trip(?:ped)?)$"
_PERHAPS_CLEARED = "^(?:closed?|resolved|normal|ok)$"
_EITHER = "^stop(?:ped)?$"  # of the alarm, or of the turbine
_ACKNOWLEDGED = "^(?:ack|acked|acknowledged?|quittiert|acquitté|reconocid[oa]|确认)$"
_KNOWN = "|".join(
    (
        _RAISED,
        _CLEARED,
        _PERHAPS_RAISED,
        _PERHAPS_CLEARED,
        _EITHER,
        _ACKNOWLEDGED,
        words.YES,
        words.NO,
    )
)
_IN_REMARK = r"(?i)^(?:{0})[\s:,-]+|[\s:,(\[-]+(?:{0})[)\].]?$"
_SAMPLE_ROWS = 5_000
_MOST_COLUMNS_TRIED = 5


@dataclass(frozen=True)
class SignOfTransitions:
    column: SourceColumn
    in_remark: bool
    """Whether the column has messages such as "Pump tripped: cleared"."""
    is_sure: bool

    @property
    def evidence(self) -> str:
        return f"Column {quoted(self.column.name)} seems to raise alarms and clear them again"


def find_sign(table: SourceTable, texts: Texts, start: Instants) -> SignOfTransitions | None:
    """A column of words such as on and off, by which the rows fall into pairs."""
    signs = [_sign_in(table, texts, start, column) for column in _columns_of_words(table)]
    signs.append(_sign_in_remarks(table, texts, start))
    return max(filter(None, signs), key=lambda sign: sign.is_sure, default=None)


def accept(table: SourceTable, texts: Texts, sign: SignOfTransitions) -> Flags:
    table.warn(
        f"{sign.evidence}, so each such pair of rows was read as one event. "
        "If every row is an event, set rows_are."
    )
    for column in [column for column, role in table.roles.items() if role == "duration"]:
        del table.roles[column]
    return (
        _from_remarks(table, texts) if sign.in_remark else _from_column(table, texts, sign.column)
    )


def read_raised(table: SourceTable, texts: Texts) -> Flags:
    """For rows that are known to be transitions: which of them raise an alarm."""
    if "transitions_in" in table.precedent.settled:
        return _from_remarks(table, texts)
    by_name = table.is_named(TRANSITION) or table.options.raised_value
    columns = table.candidates(TRANSITION) if by_name else _columns_of_words(table)
    if table.options.raised_value and not table.is_named(TRANSITION):
        wanted = stated_words(table.options.raised_value)
        columns = [c for c in _columns(table) if plain_words(table.text(c)).is_in(wanted).any()]
    if len(columns) == 1 or (columns and TRANSITION.rank(columns[0]) is not None):
        return _from_column(table, texts, columns[0])
    if not columns and texts["remark"].str.contains(_IN_REMARK.format(_CLEARS)).any():
        return _from_remarks(table, texts)
    meaning = "whether a row raises or clears its alarm, beyond doubt"
    raise table.lacking(Need(TRANSITION, meaning, ", and perhaps raised_value"))


def read_ends(
    table: SourceTable, texts: Texts, start: Instants, raised: Flags
) -> tuple[Instants, Clearances]:
    """The end for each row that raises an alarm. Those that raise it again are left out."""
    raising, clearing = table.kept & raised, table.kept & ~raised
    pairing, clearances = _paired(texts, start, raising, clearing)
    is_first_part = not table.precedent.columns  # a later night clears what an earlier one raised
    if is_first_part and 2 * pairing.closes.sum() + 1 < min(raising.sum(), clearing.sum()):
        raise InputError(
            "Most rows that clear an alarm follow none that raised it. Set code_column to the "
            "column that names the alarm in both rows, or check raised_value",
            "code_column",
        )
    end, repeated, stray = np.full(len(start), NO_TIME), raising.copy(), clearing.copy()
    end[raising], repeated[raising], stray[clearing] = pairing.end, ~pairing.opens, ~pairing.closes
    table.leave_out(repeated, "an alarm that was raised again before it was cleared")
    if is_first_part:
        table.warn_of(stray, "No earlier row raised the alarm that is cleared in {rows}.")
    table.warn_of(raising & np.isnat(end), "The alarm in {rows} has not been cleared.")
    return end, clearances


def _paired(
    texts: Texts, start: Instants, raising: Flags, clearing: Flags
) -> tuple[Pairing, Clearances]:
    raises, clears = (
        {role: indexed(text, rows) for role, text in texts.items()} for rows in (raising, clearing)
    )
    ids = clears.get("id") or TextColumn.blank(int(clearing.sum()))
    clearances = Clearances(clears["turbine"], alarms_of(clears), start[clearing], ids)
    return pair(raises["turbine"], alarms_of(raises), start[raising], clearances), clearances


def _columns(table: SourceTable) -> list[SourceColumn]:
    """Those that could be the transitions, with the most telling names first."""
    columns = [c for c in table.columns if table.roles.get(c) in (None, *TEXT_ROLES)]
    ranks = {column: TRANSITION.rank(column) for column in columns}
    return sorted(columns, key=lambda column: (ranks[column] is None, ranks[column]))


def _columns_of_words(table: SourceTable) -> list[SourceColumn]:
    samples = {column: table.sample(column, 200) for column in _columns(table)}
    return [
        column
        for column, cells in samples.items()
        if len(cells) and plain_words(cells).str.contains(_KNOWN).all()
    ][:_MOST_COLUMNS_TRIED]


def _matching(cells: pl.Series, *patterns: str) -> Flags:
    return flags(cells.str.contains("|".join(patterns)))


def _sign_in(
    table: SourceTable, texts: Texts, start: Instants, column: SourceColumn
) -> SignOfTransitions | None:
    cells = plain_words(table.text(column).head(_SAMPLE_ROWS))
    raising = _matching(cells, _RAISED, _PERHAPS_RAISED, words.YES)
    clearing = _matching(cells, _CLEARED, _PERHAPS_CLEARED, _EITHER, words.NO)
    if role := table.roles.get(column):
        texts = texts | {role: read_text(table, None)}
    pairs = _count_pairs(texts, start, raising, clearing)
    rank = TRANSITION.rank(column)
    is_worded = _matching(cells, _RAISED).any() and _matching(cells, _CLEARED).any()
    is_named = rank is not None and _matching(cells, words.YES).any()
    # Where nothing names an alarm, "on" may as well mean that the turbine runs.
    names_alarms = any(texts[role].is_not_null().any() for role in TEXT_ROLES)
    most = max(raising.sum(), clearing.sum())
    if (is_worded or is_named) and names_alarms and pairs >= max(1, min(0.8 * most, most - 1)):
        return SignOfTransitions(column, in_remark=False, is_sure=True)
    is_likely = (is_worded or rank == 0) and pairs >= max(1, clearing.sum() / 3)
    alternates = max(pairs, _count_pairs(texts, start, clearing, raising)) >= max(2, 0.9 * most)
    return SignOfTransitions(column, False, False) if is_likely or alternates else None


def _sign_in_remarks(table: SourceTable, texts: Texts, start: Instants) -> SignOfTransitions | None:
    remarks = texts["remark"].head(_SAMPLE_ROWS)
    clearing = _matching(remarks, _IN_REMARK.format(_CLEARS))
    raising = flags(remarks.is_not_null()) & ~clearing
    if 3 * clearing.sum() < max(raising.sum(), 1):
        return None
    pairs = _count_pairs(texts | {"remark": _bare(remarks)}, start, raising, clearing)
    column = next(column for column, role in table.roles.items() if role == "remark")
    is_sure = pairs >= 0.8 * max(raising.sum(), clearing.sum())
    return SignOfTransitions(column, True, is_sure) if 2 * pairs > clearing.sum() else None


def _count_pairs(texts: Texts, start: Instants, raising: Flags, clearing: Flags) -> int:
    """Among the first rows, as many as the flags."""
    top = {role: text.head(len(raising)) for role, text in texts.items()}
    dated = ~np.isnat(start[: len(raising)]) & flags(top["turbine"].is_not_null())
    pairing, _ = _paired(top, start[: len(raising)], raising & dated, clearing & dated)
    return int((pairing.opens & ~np.isnat(pairing.end)).sum())


def _from_column(table: SourceTable, texts: Texts, column: SourceColumn) -> Flags:
    reassign(table, texts, column, TRANSITION)
    cells = plain_words(table.text(column))
    if table.options.raised_value:
        raised = flags(cells.is_in(stated_words(table.options.raised_value)))
        known = flags(cells.is_not_null())
        if not raised.any() and not table.precedent.columns:
            detail = f"No row has {quoted(table.options.raised_value)} in {quoted(column.name)}"
            raise InputError(detail, "raised_value")
    else:
        raised = _matching(cells, _RAISED, _PERHAPS_RAISED, words.YES)
        known = raised | _matching(cells, _CLEARED, _PERHAPS_CLEARED, words.NO)
    table.leave_out(_matching(cells, _ACKNOWLEDGED) & ~raised, "an acknowledgement")
    table.reject(~known, column, "neither raises nor clears an alarm", "raised_value")
    return raised


def _from_remarks(table: SourceTable, texts: Texts) -> Flags:
    table.settled["transitions_in"] = "remark"
    raised = ~_matching(texts["remark"], _IN_REMARK.format(_CLEARS))
    texts["remark"] = _bare(texts["remark"])
    return raised


def _bare(remarks: pl.Series) -> pl.Series:
    return remarks.str.replace(_IN_REMARK.format(f"{_RAISES}|{_CLEARS}"), "")
