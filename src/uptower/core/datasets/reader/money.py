"""Amounts of money, in whichever one currency the file uses."""

import re

import polars as pl

from uptower.core.contract.names import words_of
from uptower.core.datasets.reader.columns import SourceColumn
from uptower.core.datasets.reader.numbers import flags, read_numbers
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.units import CURRENCIES, MONEY
from uptower.core.numerics.arrays import Floats

_CURRENCY = rf"(?i)[A-Z]{{0,2}}\p{{Sc}}|(?:{'|'.join(CURRENCIES)})\.?"


def read_money(table: SourceTable, column: SourceColumn) -> Floats:
    """NaN where missing. A header such as `Cost (k€)` multiplies the numbers."""
    text = table.text(column)
    if text.str.contains(_CURRENCY).any():
        currency = text.str.extract(f"({_CURRENCY})").str.to_lowercase().str.strip_chars(".")
        currency = currency.replace({"€": "eur", "euro": "eur", "£": "gbp", "$": "usd"})
        other = flags(currency != pl.Series(currency.drop_nulls().head(1)).item())
        table.reject(other, column, "is in another currency than the first amount")
        text = text.str.replace(_CURRENCY, "").str.strip_chars().str.replace("[.,]-$", "")
    multiple = column.unit(MONEY)
    if multiple and multiple.size != 1:
        table.units[column] = multiple.name
    return read_numbers(table, column, text) * (multiple.size if multiple else 1)


def read_prices_per_mwh(table: SourceTable, column: SourceColumn) -> Floats:
    """From prices for a MWh or, if the header says so, for a kWh or in cents."""
    said = " ".join(words_of(" ".join([column.name, column.unit_text]).lower()))
    per_kwh = bool(re.search(r"kwh\b", said))
    in_cents = bool(re.search(r"\b(?:c|ct|cents?|p|pence|ore)(?: per)? [mk]wh\b", said))
    table.units[column] = f"{'hundredths ' * in_cents}per {'kWh' if per_kwh else 'MWh'}"
    return read_numbers(table, column) * (1000 if per_kwh else 1) / (100 if in_cents else 1)
