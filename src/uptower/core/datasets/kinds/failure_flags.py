"""Whether each row of life data is a failure. Files flag failures, or flag the opposite."""

import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.numbers import flags
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.numerics.arrays import Flags

_YES_IS_FAILED = Role(
    "failed",
    "(?:is|has)?fail(?:ed|ures?)?(?:flag|indicator|observed)? "
    "ausgefallen|ausfall|fallo|falla|falha|defaillance|panne "
    "event(?:observed|flag|indicator)?|ereignis|evento observed|delta|dead|death",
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
_YES = "^(?:1|true|t|yes|y|x|ja|j|si|sí|sim|oui|wahr|vrai)$"
_NO = "^(?:0|false|no|n|nein|nej|nee|não|nao|non|falsch|faux)$"


def read_failed(table: SourceTable, column: SourceColumn) -> Flags:
    text = _plain(table.text(column))
    if table.options.failed_value:
        return _by_stated_value(table, column, text, table.options.failed_value)
    if (text == "t").any():
        text = text.replace("f", "false")
    if (text == "x").any() and text.drop_nulls().n_unique() == 1:
        text = text.fill_null("no")  # a column of ticks
    failed, working, yes, no = (
        flags(text.str.contains(words)) for words in (_FAILED_WORDS, _WORKING_WORDS, _YES, _NO)
    )
    unknown = ~(failed | working | yes | no)
    table.reject(unknown, column, "says neither failed nor working", "failed_value")
    if (yes | no).any():
        failed = failed | (yes if _yes_is_failed(table, column, text) else no)
    return failed


def looks_like_flags(table: SourceTable, column: SourceColumn) -> bool:
    text = _plain(table.text(column)).drop_nulls()
    known = text.str.contains("|".join((_FAILED_WORDS, _WORKING_WORDS, _YES, _NO)))
    return bool(known.all()) and text.n_unique() > 1


def _plain(text: pl.Series) -> pl.Series:
    return text.str.normalize("NFKC").str.to_lowercase().str.replace(r"[.,]0*(?:e\+?0+)?$", "")


def _by_stated_value(
    table: SourceTable, column: SourceColumn, text: pl.Series, stated: str
) -> Flags:
    wanted = _plain(pl.Series(stated.split(",")).str.strip_chars())
    failed = flags(text.is_in(wanted.implode()))
    if not failed.any():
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
