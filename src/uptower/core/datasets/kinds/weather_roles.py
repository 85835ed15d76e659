"""The names that weather files give their columns."""

from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.units import CURRENCIES, LENGTH, SPEED, TEMPERATURE

_MEAN = "(?:mean|avg|ave|average|mittel|media)?"
_HEIGHT = "(?:(?:at)?(?:[0-9]{1,3}m?|hub(?:height)?))?"

WHEN = Role(
    "time",
    f"{words.STAMP_WORD}|validtime|messdatum|yyyymmdd(?:hh(?:mm)?)? "
    f"{words.DATE_WORD}|{words.CLOCK_WORD}|hour|hh|hr|stunde|hhmm "
    f"(?:local|utc|obs|observation|start){words.WHEN}|{words.WHEN}(?:lst|local|stamp)|valid|dt",
)
WIND = Role(
    "wind",
    f"{_MEAN}{_HEIGHT}(?:windspeed|windspd|wspd|ws|windvelocity|windgeschwindigkeit"
    "|vindhastighe[dt]|windsnelheid|velocidad(?:del?)?viento|velocidade(?:do)?vento"
    f"|vitesse(?:du)?vent|风速){_MEAN}{_HEIGHT}{_MEAN} "
    f"{_MEAN}(?:wind|viento|vento|vent|vind|speed){_MEAN}{_HEIGHT} ff fh "
    f"(?:ch[0-9]+)?(?:spd|speed|anem(?:ometer|o)?|windgeschw|velviento|velocita(?:del)?vento|vv|sped"
    f"|predkoscwiatru|ruzgarhizi|風速|풍속|скоростьветра|(?:平均|轮毂高度)风速|ws(?:ms)?|windspeed|wspd)"
    f"{_MEAN}(?:[0-9]{{1,5}}m?)?(?:[nsew]{{1,2}}|[abc]|north|south|east|west|top|hub)?{_MEAN}",
    SPEED,
)
WAVE = Role(
    "wave",
    "(?:significant|sig|sign|signifikante)(?:waveheight|wellenhohe)|hs|hm0|vhm0|swh|wvht|hsig "
    "waveheights?|waveht|wellenhohe|wellenhoehe|bolgehojde|golfhoogte|altura(?:de)?(?:ola|onda)s?"
    "|hauteur(?:des?)?vagues?|浪高 waves?",
    LENGTH,
)
AIR_TEMPERATURE = Role(
    "temperature",
    f"{_MEAN}(?:air|ambient|amb|outdoor|outside|luft|aussen)temp(?:erature?)?{_HEIGHT}{_MEAN}"
    f"|atmp|t2m|airtc{_MEAN} {_MEAN}temp(?:erature?|eratura|eratuur)?{_HEIGHT}{_MEAN}|温度",
    TEMPERATURE,
)
WIND_PART = Role("parts", "[uv][0-9]*m?|[0-9]+[uv]", SPEED)
# In this order, the first "mm" is the month and the second the minute.
DATE_PARTS = (
    Role("time", "year|yyyy|yy|yr|jahr|ano|annee"),
    Role("time", "month|mm|mo|monat|mes|mois"),
    Role("time", "day|dd|dy|tag|dia|jour"),
    Role("time", "hour|hh|hr|stunde|hora|heure time|zeit|uhrzeit"),
    Role("time", "minute|min|mm|mn|minuto"),
)
PRICE = Role(
    "price",
    "(?:spot|dayahead|market|electricity|energy|power|strom|borsen)?"
    f"(?:price|preis|precio|preco|prix|prezzo|pris|prijs|电价)(?:{'|'.join(CURRENCIES)}|ct|cents?)?"
    "(?:(?:per)?[mk]wh)?",
)
