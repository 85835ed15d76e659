"""Units, as headers and cells spell them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from uptower.core.contract.units import DAYS_PER_YEAR, HOURS_PER_DAY


@dataclass(frozen=True)
class UnitOfMeasure:
    """A number in this unit is `(number - zero) * size` in ours."""

    name: str
    size: float
    spellings: str
    """Between spaces, in lower case, without punctuation."""
    zero: float = 0.0


@dataclass(frozen=True)
class Dimension:
    """The units of one quantity, and the form field that names one."""

    form_field: str
    units: tuple[UnitOfMeasure, ...]
    usual: str | None = None
    """The unit to assume, with a warning, where none is stated; None to refuse."""
    by_spelling: Mapping[str, UnitOfMeasure] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        spelled = {
            word: unit for unit in self.units for word in (unit.name, *unit.spellings.split())
        }
        object.__setattr__(self, "by_spelling", spelled)


TIME = Dimension(
    "time_unit",
    (
        UnitOfMeasure("milliseconds", 1 / 86_400_000, "ms"),
        UnitOfMeasure("seconds", 1 / 86_400, "s sec secs second sek sekunden segundos secondes"),
        UnitOfMeasure("minutes", 1 / 1_440, "min mins minute minuten minutos"),
        UnitOfMeasure(
            "hours",
            1 / HOURS_PER_DAY,
            "h hr hrs hour std stunden betriebsstunden horas heures ore uren timer timmar",
        ),
        UnitOfMeasure("days", 1.0, "d day tage dias jours giorni dagen dage dagar"),
        UnitOfMeasure("weeks", 7.0, "wk wks week wochen semanas semaines"),
        UnitOfMeasure("months", DAYS_PER_YEAR / 12, "month monate meses mois"),
        UnitOfMeasure("years", DAYS_PER_YEAR, "y yr yrs year jahre anos ans annees anni jaren"),
    ),
)
LENGTH = Dimension(
    "length_unit",
    (
        UnitOfMeasure("m", 1.0, "meter meters metre metres"),
        UnitOfMeasure("cm", 0.01, ""),
        UnitOfMeasure("km", 1000.0, "kilometers kilometres"),
        UnitOfMeasure("ft", 0.3048, "feet foot"),
    ),
    usual="m",
)
SPEED = Dimension(
    "wind_unit",
    (
        UnitOfMeasure("m/s", 1.0, "ms ms1 mps msec mpers meterspersecond metrespersecond"),
        UnitOfMeasure("km/h", 1 / 3.6, "kmh kmh1 kph kmph kmhr"),
        UnitOfMeasure("knots", 1852 / 3600, "kn kt kts knot knoten nudos noeuds"),
        UnitOfMeasure("mph", 0.44704, ""),
    ),
    usual="m/s",
)
TEMPERATURE = Dimension(
    "temperature_unit",
    (
        UnitOfMeasure("celsius", 1.0, "c oc degc degreec degreesc degreescelsius"),
        UnitOfMeasure("fahrenheit", 5 / 9, "f degf degreef degreesf", zero=32.0),
        UnitOfMeasure("kelvin", 1.0, "k degk", zero=273.15),
    ),
    usual="celsius",
)
POWER = Dimension(
    "power_unit",
    (
        UnitOfMeasure("kW", 1.0, "kw kilowatt kilowatts"),
        UnitOfMeasure("MW", 1000.0, "mw megawatt megawatts"),
        UnitOfMeasure("W", 0.001, "w watt watts"),
    ),
)
DIMENSIONS = (TIME, LENGTH, SPEED, TEMPERATURE, POWER)

CURRENCIES = (
    *("euro", "eur", "usd", "gbp", "dkk", "sek", "nok", "chf", "pln", "cny", "rmb", "jpy", "inr"),
    *("brl", "aud", "cad", "kr", "元"),
)


def _of_currencies(*prefixes: str) -> str:
    """A sign such as € is no letter, so a prefix also stands alone."""
    return " ".join(prefix + currency for prefix in prefixes for currency in ("", *CURRENCIES))


MONEY = Dimension(
    "cost_column",
    (
        UnitOfMeasure("whole", 1.0, _of_currencies("")),
        UnitOfMeasure("thousands", 1e3, _of_currencies("k", "t", "tsd", "thousand", "000", "1000")),
        UnitOfMeasure("ten thousands", 1e4, "万元"),
        UnitOfMeasure("millions", 1e6, _of_currencies("m", "mio", "mn", "million")),
    ),
)
