"""Whether each row of life data is a failure. Files flag failures, or flag the opposite."""

import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.kinds.vocabulary import NO, YES
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import flags
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import plain_words, stated_words
from uptower.core.numerics.arrays import Flags

_YES_IS_FAILED = Role(
    "failed",
    "(?:is|has)?fail(?:ed|ures?)?(?:flag|indicator|observed)? "
    "ausgefallen|ausfall|fallo|falla|falha|falhou|defaillance|panne|guasto|averia|失效|故障 "
    "event(?:observed|flag|indicator)?|ereignis|evento observed|delta|dead|death|broken",
)
_YES_IS_WORKING = Role(
    "failed",
    "(?:is)?(?:right)?censored|zensiert|censurado (?:is)?suspen(?:ded|sion) "
    "(?:is|still)?(?:running|working|operating|alive|inservice)|survived|survivor",
)
_STATUS = Role(
    "failed", "(?:failure|event)?(?:status|state|type)|zustand|estado|etat outcome|fors|fs"
)
# Packages disagree on whether 1 in such a column is a failure.
_EITHER = Role("failed", "cens(?:or|oring)?(?:code|flag|indicator|type|status)?")
FAILED = Role(
    "failed",
    " ".join(role.spellings for role in (_YES_IS_FAILED, _YES_IS_WORKING, _EITHER, _STATUS)),
)

_FAILED_WORDS = (
    "^(?:f|fail|failed|failure|broken|dead|event|exact|uncensored|ausfall|ausgefallen|defekt|fallo"
    "|falla|falha|panne|defaillance|défaillance)$"
)
_WORKING_WORDS = (
    "^(?:s|c|(?:right.?)?censored|censor|suspended|suspension|survived|survivor|(?:still )?running"
    "|working|operating|operational|in.service|alive|ok|not.failed|no.failure|unfailed|zensiert"
    "|intakt|in betrieb|censurado|censuré)$"
)


def read_failed(table: SourceTable, column: SourceColumn) -> Flags:
    text = plain_words(table.text(column))
    if table.options.failed_value:
        return _by_stated_value(table, column, text, table.options.failed_value)
    text = _spelled_out(column, text)
    failed, working, yes, no = (
        flags(text.str.contains(words)) for words in (_FAILED_WORDS, _WORKING_WORDS, YES, NO)
    )
    unknown = ~(failed | working | yes | no)
    table.reject(unknown, column, "says neither failed nor working", "failed_value")
    if (yes | no).any():
        failed = failed | (yes if _yes_is_failed(table, column, text) else no)
    return failed


def looks_like_flags(table: SourceTable, column: SourceColumn) -> bool:
    text = plain_words(table.text(column)).drop_nulls()
    known = text.str.contains("|".join((_FAILED_WORDS, _WORKING_WORDS, YES, NO)))
    return bool(known.all()) and text.n_unique() > 1


def _spelled_out(column: SourceColumn, text: pl.Series) -> pl.Series:
    """F is Failed or False, and S is Suspended or Sí. Only the column's other values can tell."""
    values = set(text.drop_nulls().unique().head(100))
    if values == {"x"}:
        return text.fill_null("no")  # a column of ticks
    others = pl.Series(list(values - {"f", "s"}), dtype=pl.String)
    has_yes, has_no = (others.str.contains(words).any() for words in (f"{YES}|^v$", NO))
    # Under "censored", both meanings of a letter come to the same; under "status" neither is yes.
    is_question = _YES_IS_WORKING.rank(column) is None and _STATUS.rank(column) is None
    is_alone = values in ({"f"}, {"s"}) and is_question and _EITHER.rank(column) is None
    if is_alone or ({"f", "s"} <= values and (has_yes or has_no)):
        raise InputError(
            f"Column {quoted(column.name)} holds {_values(text)}. F may be Failed or False, and S "
            "Suspended or Sí. Set failed_value, to '-' if no unit failed",
            "failed_value",
        )
    if has_yes:
        text = text.replace({"f": "false", "v": "true"})
    return text.replace({"s": "yes", "o": "yes"}) if has_no else text


def _by_stated_value(
    table: SourceTable, column: SourceColumn, text: pl.Series, stated: str
) -> Flags:
    failed = flags(text.is_in(stated_words(stated)))
    if not failed.any() and stated != "-":
        raise InputError(
            f"No row has {quoted(stated)} in column {quoted(column.name)}, which holds "
            f"{_values(text)}",
            "failed_value",
        )
    blank = flags(text.is_null())
    table.warn_of(blank, "Whether the unit failed is blank in {rows}, and was read as no.")
    return failed


def _yes_is_failed(table: SourceTable, column: SourceColumn, text: pl.Series) -> bool:
    if _YES_IS_FAILED.rank(column) is not None:
        return True
    if _YES_IS_WORKING.rank(column) is not None:
        return False
    if _STATUS.rank(column) is not None:
        table.warn(
            f"In column {quoted(column.name)}, 1 or yes was read as a failure. "
            "If it is the other way, set failed_value."
        )
        return True
    raise InputError(
        f"Column {quoted(column.name)} holds {_values(text)}, and its name does not say which is a "
        "failure. Set failed_value",
        "failed_value",
    )


def _values(text: pl.Series) -> str:
    return listed(text.drop_nulls().unique().sort().head(100).to_list())
