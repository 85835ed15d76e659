"""Units, as headers and cells spell them."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from uptower.core.contract.units import DAYS_PER_YEAR, HOURS_PER_DAY


@dataclass(frozen=True)
class UnitOfMeasure:
    """A number in this unit is `(number - zero) * size` in ours."""

    name: str
    size: float
    spellings: str
    """Between spaces, in lower case, without punctuation."""
    zero: float = 0.0
    scale: float = 1.0
    """What `name` has before the plain unit, as in 0.1 m/s. `size` and `zero` allow for it."""

    def times(self, scale: float) -> "UnitOfMeasure":
        if scale == 1:
            return self
        name, size, zero = f"{scale:g} {self.name}", self.size * scale, self.zero / scale
        return replace(self, name=name, size=size, zero=zero, scale=scale)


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


_TIMES = r"(?:\*|(?<= )x|(?<=/s)x)"
_SCALES = {
    0.1: rf"(?:[x*] ?)?0[.,]1|1/10|10\^?-1|tenths?(?: of(?: an?)?)?|zehntel|tienden|{_TIMES} ?10",
    0.01: rf"(?:[x*] ?)?0[.,]01|1/100|hundredths?(?: of(?: an?)?)?|{_TIMES} ?100",
    1000.0: r"(?:[x*] ?)?1[ ,.]?000s?(?: of)?|10\^3|thousands?(?: of)?|tausend|miles de",
}
_SCALE_PATTERNS = {
    scale: re.compile(rf"(?<![\d.,/])(?:{pattern})(?![\d.,])", re.IGNORECASE)
    for scale, pattern in _SCALES.items()
}


def scale_in(text: str) -> tuple[float, str]:
    """What "0.1 m/s" or "m/s x10" makes of a number, and the text without that."""
    for scale, pattern in _SCALE_PATTERNS.items():
        if pattern.search(text):
            return scale, pattern.sub(" ", text, 1)
    return 1.0, text


def _rates(lengths: str, times: str) -> str:
    links = ("", "per", "pro", "por", "par", "al")
    return " ".join(map("".join, itertools.product(lengths.split(), links, times.split())))


_METRES = "m meter meters metre metres metro metros metri"
_KILOMETRES = "km kilometer kilometers kilometre kilometres kilometros"
_SECOND = "s s1 sec sek second seconds seconde secondo sekund sekunde segundo"
_HOUR = "h h1 hr hour hours heure hora ora stunde std uur"

TIME = Dimension(
    "time_unit",
    (
        UnitOfMeasure("milliseconds", 1 / 86_400_000, "ms"),
        UnitOfMeasure("seconds", 1 / 86_400, "s sec secs second sek sekunden segundos secondes 秒"),
        UnitOfMeasure("minutes", 1 / 1_440, "min mins minute minuten minutos minuti 分钟"),
        UnitOfMeasure(
            "hours",
            1 / HOURS_PER_DAY,
            "h hr hrs hour std stunden betriebsstunden horas heures ore uren timer timmar 小时",
        ),
        UnitOfMeasure("days", 1.0, "d day tage dias jours giorni dagen dage dagar 天"),
        UnitOfMeasure("weeks", 7.0, "wk wks week wochen semanas semaines"),
        UnitOfMeasure("months", DAYS_PER_YEAR / 12, "month monate meses mois"),
        UnitOfMeasure("years", DAYS_PER_YEAR, "y yr yrs year jahre anos ans annees anni jaren"),
    ),
)
LENGTH = Dimension(
    "length_unit",
    (
        UnitOfMeasure("m", 1.0, _METRES),
        UnitOfMeasure("cm", 0.01, "centimeters centimetres"),
        UnitOfMeasure("km", 1000.0, _KILOMETRES),
        UnitOfMeasure("ft", 0.3048, "feet foot"),
    ),
    usual="m",
)
SPEED = Dimension(
    "wind_unit",
    (
        UnitOfMeasure("m/s", 1.0, f"mps 米秒 мс {_rates(_METRES, _SECOND)}"),
        UnitOfMeasure("km/h", 1 / 3.6, f"kph kmph {_rates(_KILOMETRES, _HOUR)}"),
        UnitOfMeasure(
            "knots", 1852 / 3600, "kn kt kts knot knoten nudos noeuds nodi nos knop knopen"
        ),
        UnitOfMeasure("mph", 0.44704, _rates("mi mile miles", _HOUR)),
        UnitOfMeasure("dm/s", 0.1, _rates("dm", _SECOND)),
        UnitOfMeasure("cm/s", 0.01, _rates("cm", _SECOND)),
        UnitOfMeasure("ft/s", 0.3048, _rates("ft feet", _SECOND)),
    ),
    usual="m/s",
)
TEMPERATURE = Dimension(
    "temperature_unit",
    (
        UnitOfMeasure(
            "celsius",
            1.0,
            "c oc degc degreec degreesc degreescelsius degcelsius gradencelsius gradcelsius",
        ),
        UnitOfMeasure("fahrenheit", 5 / 9, "f degf degreef degreesf degreesfahrenheit", zero=32.0),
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
