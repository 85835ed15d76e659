"""The spellings of a date and time, as numbers. Which is the day and which the zone come later."""

import re
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from uptower.core.contract.units import SECONDS_PER_DAY
from uptower.core.datasets.events import NO_TIME, Instants
from uptower.core.datasets.options import DateOrder
from uptower.core.numerics.arrays import Flags

# English, German, French, Spanish, Portuguese, Italian, Dutch and the Nordic languages.
_MONTH_STEMS = (
    "jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai mei maj mag",
    "jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt out ott", "nov",
    "dec dez dic des",
)  # fmt: skip
_MONTHS = {stem: number for number, stems in enumerate(_MONTH_STEMS, 1) for stem in stems.split()}
_ZONE_HOURS = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2,
    "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6,
    "pst": -8, "pdt": -7, "jst": 9,
}  # fmt: skip
_STAMP = (
    r"^(?P<first>[0-9]{1,4}|[a-z]{3,10})(?P<mark>[-/., ]+)(?P<second>[0-9]{1,2}|[a-z]{3,10})"
    r"[-/., ]+(?P<third>[0-9]{1,4})"
    r"(?:[t ,_]+(?P<clock>[0-9]{1,2}(?:[:.h]?[0-9]{2}(?:[:.]?[0-9]{2})?)?)"
    r"(?P<fraction>[.,:][0-9]+)?)?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>[a-z]{1,4})? ?(?P<offset>[+-][0-9]{1,2}(?::?[0-9]{2})?)?$"
)
_DAY = "[0-9]{1,4}[-/.](?:[0-9]{1,2}|[a-z]{3})[-/.][0-9]{1,4}"
_RESPELLINGS = (
    (r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | de\b| at\b| uhr$", ""),
    (r"([0-9])(?:st|nd|rd|th)\b", "$1"),
    (r"([ap])\.m\.?", "${1}m"),
    (r"[年月년월] ?", "-"),
    (r"[日일] ?|\s+", " "),
    (r" ?[时時] ?([0-9]{2}) ?分", ":$1"),
    (r" ?([0-9]{2}) ?秒", ":$1"),
    (r"(?:上午|午前) ?([0-9:]+)$", "${1}am"),
    (r"(?:下午|午後) ?([0-9:]+)$", "${1}pm"),
    (r"^((?:19|20)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])[-t :_.]?", "$1-$2-$3 "),
    (r"^([0-9]{4})[:_]([0-9]{2})[:_]([0-9]{2})", "$1-$2-$3"),
    (r"^([0-9]{1,2})([a-z]{3})([0-9]{4}|[0-9]{2})\b", "$1-$2-$3"),  # SAS
    (r"^([a-z]{3} [0-9]{1,2}) ([0-9]{1,2}:[0-9:]+(?: [a-z]{3,4})?) ([0-9]{4})$", "$1 $3 $2"),  # C
    (r"^([0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[ap]m|z)?),? (.{6,})$", "$2 $1"),
    # One mark between all the parts, as in the names of files.
    (rf"^({_DAY})[-_.:/t ]([0-9]{{2}})[-_.]([0-9]{{2}})[-_.]([0-9]{{2}})", "$1 $2:$3:$4"),
    (rf"^({_DAY})[-_.:/t ]([0-9]{{2}})[-_.]([0-9]{{2}})$", "$1 $2:$3"),
    (rf"^({_DAY})(?: - |[-.:/])([0-9]{{1,2}}:[0-9]{{2}})", "$1 $2"),
    (r"([+-][0-9:]{4,5}) ?(?:[a-z]{3,4}|\[[a-z_/+-]+\]|\([a-z ]+\))$", "$1"),
)
_PLAIN_ISO = re.compile(
    r"\d{4}-\d\d-\d\d(?:(?P<mark>[T ])\d\d:\d\d(?P<seconds>:\d\d)?(?P<zone>Z?))?", re.ASCII
)
_SERIAL_OF_1970 = {1900: 25_569, 1904: 24_107}
_CELLS_AT_ONCE = 100_000  # the pieces of a cell take ten times its memory


@dataclass(frozen=True)
class Stamps:
    """One element for each cell; the first part of the date is -1 where it holds none."""

    parts: tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]
    seconds: NDArray[np.float64]
    """Since midnight; NaN if the clock shows no possible time."""
    offset_seconds: NDArray[np.float64]
    """Ahead of UTC; NaN if the cell states no zone."""
    year_leads: Flags
    month_leads: Flags
    month_is_second: Flags
    """These three are set where a year of four digits, or a month's name, shows it."""
    dotted: Flags
    dashed: Flags

    @property
    def needs_order(self) -> Flags:
        return (self.parts[0] >= 0) & ~(self.year_leads | self.month_leads | self.month_is_second)

    @property
    def short_year(self) -> Flags:
        return (self.parts[0] >= 0) & ~self.year_leads & (self.parts[2] < 100)

    def wall_times(self, order: DateOrder) -> Instants:
        """What the clock on the wall showed; NaT where there is no such date."""
        first, second, third = self.parts
        year_first = self.year_leads | (
            self.short_year & ~self.month_leads & (order == "year_first")
        )
        month_first = self.month_leads | (self.needs_order & (order == "month_first"))
        year = np.where(year_first, first, third)
        year = np.where(self.short_year, year + np.where(year < 70, 2000, 1900), year)
        month = np.where(month_first, first, second)
        day = np.where(year_first, third, np.where(month_first, second, first))
        months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (day - 1)
        valid = (first >= 0) & (month >= 1) & (month <= 12) & (days.astype(months.dtype) == months)
        return np.where(valid, days + as_duration(self.seconds), NO_TIME)


def as_duration(seconds: NDArray[np.float64]) -> NDArray[np.timedelta64]:
    """To the nearest second; NaT for NaN."""
    known = np.abs(seconds) < 1e12
    whole = np.rint(np.where(known, seconds, 0)).astype("timedelta64[s]")
    return np.where(known, whole, np.timedelta64("NaT", "s"))


def parse_stamps(text: pl.Series) -> Stamps:
    if stamps := _of_plain_iso(text):
        return stamps
    batches = [
        _parse(text.slice(first, _CELLS_AT_ONCE))
        for first in range(0, len(text) or 1, _CELLS_AT_ONCE)
    ]
    first, second, third, *others = (column.to_numpy() for column in pl.concat(batches))
    return Stamps((first, second, third), *others)


def _of_plain_iso(text: pl.Series) -> Stamps | None:
    """Five times as quick, if every cell is a real date in one shape of ISO 8601."""
    shape = _PLAIN_ISO.fullmatch(str(text.first(ignore_nulls=True)))
    if not shape or not text.str.contains(_shape_of(shape[0])).all():
        return None
    clock = f"{shape['mark']}%H:%M{':%S' * bool(shape['seconds'])}{shape['zone']}"
    layout = "%Y-%m-%d" + clock * bool(shape["mark"])
    times = text.str.to_datetime(layout, strict=False, cache=False, time_unit="ms")
    if times.null_count() > text.null_count() or text.str.contains(":60", literal=True).any():
        return None
    given = times.is_not_null().to_numpy()
    year, month, day = (
        part.cast(pl.Int32).fill_null(-1).to_numpy()
        for part in (times.dt.year(), times.dt.month(), times.dt.day())
    )
    seconds = (times.to_physical() // 1000 % int(SECONDS_PER_DAY)).fill_null(0).cast(pl.Float64)
    offsets = np.where(given & bool(shape["zone"]), 0.0, np.nan)
    never = np.zeros_like(given)
    return Stamps(
        (year, month, day), seconds.to_numpy(), offsets, given, never, never, never, given
    )


def _parse(text: pl.Series) -> pl.DataFrame:
    """A column for each field of `Stamps`."""
    spelling = text.str.to_lowercase()
    if not spelling.str.contains(_STAMP).all():
        spelling = (
            spelling.str.normalize("NFKD").str.replace_all(r"\p{Mn}", "").str.normalize("NFC")
        )
        for pattern, replacement in _RESPELLINGS:
            spelling = spelling.str.replace_all(pattern, replacement)
    first, second, mark = pl.col("first"), pl.col("second"), pl.col("mark")
    month_leads, month_is_second = first >= "a", second >= "a"
    return (
        spelling.to_frame("text")
        .lazy()
        .select(_pieces(spelling))
        .unnest("text")
        .with_columns(pl.col("clock").str.replace_many([":", ".", "h"], ["", "", ""]))
        .with_columns(clock=_as_hhmmss())
        .select(
            first=_number_or_month(first),
            second=_number_or_month(second),
            third=pl.col("third").cast(pl.Int32).fill_null(0),
            seconds=_seconds_since_midnight(),
            offset=_offset_seconds(),
            year_leads=~month_leads & (first.str.len_bytes() > 2),
            month_leads=month_leads,
            month_is_second=month_is_second,
            dotted=mark.str.starts_with("."),
            dashed=mark == "-",
        )
        .with_columns(pl.col(pl.Boolean).fill_null(False))
        .collect()
    )


def from_serials(text: pl.Series, first_year: int) -> Instants:
    """Days since 1900 or 1904, as a spreadsheet counts them; NaT for other cells."""
    serials = text.str.extract(r"^([1-7][0-9]{4}(?:[.,][0-9]*)?)$").str.replace(",", ".")
    days = serials.cast(pl.Float64).to_numpy() - _SERIAL_OF_1970[first_year]
    return np.datetime64(0, "s") + as_duration(days * SECONDS_PER_DAY)


def from_epochs(text: pl.Series) -> Instants:
    """Seconds since 1970, or thousandths, millionths or billionths; NaT for other cells."""
    numbers = text.str.extract(r"^(?:/Date\()?([0-9]{9,10}(?:[0-9]{3}){0,3}(?:\.[0-9]*)?)(?:\)/)?$")
    counts = numbers.cast(pl.Float64).to_numpy()
    for _ in range(3):
        counts = np.where(counts < 1e10, counts, counts / 1000)
    return np.datetime64(0, "s") + as_duration(counts)


def _pieces(spelling: pl.Series) -> pl.Expr:
    """The groups of `_STAMP`. Machines write every cell in one shape, which is quicker cut up."""
    text = pl.col("text")
    first = re.match(_STAMP, str(spelling.drop_nulls().first()))
    if not first or not spelling.str.contains(_shape_of(first[0])).all():
        return text.str.extract_groups(_STAMP)
    pieces = {
        name: text.str.slice(first.start(name), len(piece)) if piece else pl.lit(None, pl.String)
        for name, piece in first.groupdict().items()
    }
    return pl.struct([piece.alias(name) for name, piece in pieces.items()]).alias("text")


def _shape_of(cell: str) -> str:
    return "^" + re.sub("[0-9]", "[0-9]", pl.escape_regex(cell)) + "$"


def _number_or_month(part: pl.Expr) -> pl.Expr:
    months = [part.str.head(n).replace_strict(_MONTHS, default=None) for n in (4, 3)]
    return pl.coalesce(part.cast(pl.Int32, strict=False), *months, -1).cast(pl.Int32)


def _as_hhmmss() -> pl.Expr:
    digits = pl.col("clock")
    length = digits.str.len_bytes()
    # A fraction of a second is dropped; one of an hour or a minute makes the time impossible.
    odd_fraction = (length <= 4) & (pl.col("fraction").str.strip_chars(".,:0") != "")
    padding = pl.when(length <= 2).then(10_000).when(length <= 4).then(100).otherwise(1)
    return pl.when(odd_fraction).then(999_999).otherwise(digits.cast(pl.Int32) * padding)


def _seconds_since_midnight() -> pl.Expr:
    clock = pl.col("clock")
    hour, minute, second = clock // 10_000, clock // 100 % 100, clock % 100
    half = pl.col("half")
    of_day = (
        pl.when(half.is_null())
        .then(hour)
        .otherwise(hour % 12 + pl.when(half == "pm").then(12).otherwise(0))
    )
    known_zone = pl.col("zone").is_in(list(_ZONE_HOURS)).fill_null(True)
    possible = (clock <= 240_000) & (minute < 60) & (second <= 60)
    possible &= (half != "am").fill_null(True) | (hour <= 12)
    return (
        pl.when(~known_zone)
        .then(None)
        .when(pl.col("clock").is_null())
        .then(0)
        .when(possible)
        .then(of_day * 3600 + minute * 60 + second)
        .cast(pl.Float64)
    )


def _offset_seconds() -> pl.Expr:
    digits = pl.col("offset").str.replace(":", "", literal=True)
    number = digits.cast(pl.Int32)
    clock = pl.when(digits.str.len_bytes() <= 3).then(number * 100).otherwise(number)
    stated = clock.sign() * (clock.abs() // 100 * 3600 + clock.abs() % 100 * 60)
    named = pl.col("zone").replace_strict(_ZONE_HOURS, default=None, return_dtype=pl.Int32) * 3600
    return pl.coalesce(stated, named).cast(pl.Float64)
