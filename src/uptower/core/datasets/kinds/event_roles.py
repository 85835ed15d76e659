"""The names that logs give their columns."""

from uptower.core.datasets.kinds import vocabulary as words
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.units import MONEY, TIME

_EVENT = (
    "(?:event|alarm|fault|failure|error|outage|downtime|status|work|actual|malfunct(?:ion)?"
    "|storungs?|stoerungs?|stor|fehler|ausfall|storing|fejl|故障|事件|报警|告警|状态|停止|異常)"
)
_OF_EVENT = (
    "(?:(?:de|del|di|da|du)?(?:la)?(?:averia|falla|falha|fallo|alarm[ae]|parada|panne|arret))"
)
_BEGINS = (
    "(?:start(?:ed|s)?|begin|beginn|anfangs?|from|von|inicio|inizio|debut|desde|on|raised|occurred"
    "|occurrence|activated|activation|detected|gekommen|poczatek|rozpoczecia|baslangic|alku"
    "|开始|发生|触发|起始|開始|発生|發生|시작|발생|начало|начала)"
)
_ENDS = (
    "(?:end(?:ed|s)?|ende|finish(?:ed)?|to|until|bis|fin|fim|fine|hasta|slut|slutt|eind|einde|off"
    "|reset|cleared|resolved|restored|restart|closed|completed|completion|returned|returntoservice"
    "|backinservice|resetrun|gegangen|koniec|zakonczenia|bitis|loppu"
    "|结束|恢复|复位|消除|修复|启机|終了|復旧|結束|종료|복구|конец|окончание|окончания)"
)
_REPORTED = "(?:reported|created|opened|failed)"
# "Stop time" is when the event began, unless another column says so: then it is the end.
_STOPS = f"stop(?:ped)?(?:{words.WHEN}|at)?|{words.WHEN}stop|停机时间"
_REPAIRED = (
    f"(?:repair(?:ed)?|fixed)(?:{words.DATE_WORD}|at|on)|{words.DATE_WORD}(?:repaired|fixed)"
)
_RECORD = (
    "(?:event|work(?:order)?|wo|order|ticket|record|log|incident|notification|case|job|outage|stop"
    "|downtime|failure|auftrags?|meldungs?|ereignis|orden|事件|工单|记录)"
)
_COSTS = "(?:costs?|kosten|costes?|costos?|custos?|costi|couts?|kostnad|omkostning|koszt|费用|成本)"


def _moment(verb: str) -> str:
    return (
        f"(?:{_EVENT}|stop)?(?:{words.WHEN}(?:de|di|of)?)?{verb}(?:{words.WHEN}|at|on|ts)?"
        f"{_OF_EVENT}?"
    )


TURBINE = Role(
    "turbine", f"{words.TURBINE_NAMES} {words.ASSET_NAMES} equipment(?:id)? 设备(?:名称|编号)?"
)
START = Role(
    "start",
    f"{_moment(_BEGINS)} {_EVENT}{words.WHEN}|{words.WHEN}(?:of)?{_EVENT} {words.STAMP_WORD} "
    f"{words.DATE_WORD}|{words.CLOCK_WORD} {_moment(_REPORTED)} {_STOPS}",
)
END = Role("end", f"{_moment(_ENDS)} {_STOPS} {_REPAIRED}")
DURATION = Role(
    "duration",
    f"(?:{_EVENT}|stop)?(?:duration|dauer|duracion|duracao|duree|durata|duur|varighed|varaktighet"
    "|czastrwania|持续时间|持续时长|时长|継続時間|длительность) "
    "downtime|stillstand(?:szeit)?|ausfall(?:zeit|dauer)|停机时长 "
    "(?:outage|stop|down|lost)hours hours",
    TIME,
)
COMPONENT = Role("component", words.COMPONENT_NAMES)
CATEGORY = Role(
    "category",
    f"ieccategory (?:{_EVENT}|stop)?category|kategorie|categoria|categorie|kategori "
    f"{_EVENT}(?:type|class) (?:workorder|maintenance|order)type "
    "type|typ|tipo|art class|classification status severity failuremode "
    f"{_EVENT}?(?:label|类型|类别|分类|種別|区分|유형)|категория|kategoria",
)
CODE = Role(
    "code",
    f"(?:{_EVENT}|stop)?code|codigo|codice|kode "
    "(?:alarm|fault|error|status|fehler)(?:id|no|nr|number|nummer) "
    f"{_EVENT}?(?:码|代码|编码|コード|코드|kode?)|код(?:ошибки)?|(?:code|codigo){_OF_EVENT}",
)
REMARK = Role(
    "remark",
    f"{_EVENT}?(?:message|text)|meldung|mensaje (?:{_EVENT}|problem)?description"
    "|beschreibung|descripcion|descricao|descrizione|beskrivelse|omschrijving|描述|описание "
    "remarks?|bemerkung(?:en)?|observaciones"
    "|observacoes|remarques?|备注 comments?|kommentar|comentarios?|commentaires? notes? "
    "cause|reason|ursache|causa action details? alarm|fault|event|failure "
    f"{_EVENT}(?:name|描述|名称|内容|信息|原因)|kurztext|meldetext|shorttext|opis|内容|내용",
)
ID = Role(
    "id",
    f"{_RECORD}(?:id|no|nr|num|number|nummer|ref|key|编号|号)|id(?:de|del)?{_RECORD}o? "
    "id|uuid|guid workorder|wo|ticket|auftrag",
)
COST = Role(
    "cost",
    f"(?:total|gesamt|总){_COSTS}|{_COSTS}(?:total|totale|gesamt) actual{_COSTS} "
    f"(?:repair|reparatur|maintenance|维修)?{_COSTS}|стоимость",
    MONEY,
)
TRANSITION = Role(
    "transition",
    f"{_EVENT}?(?:is)?(?:active|aktiv|activ[oa]|actif|raised|onoff|transition|edge|kommtgeht) "
    f"{_EVENT}?(?:state|status|zustand|estado|etat|stato|value|flag)",
)
