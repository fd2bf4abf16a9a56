"""The words by which titles and column headers are recognised."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from dflpb._base.names import label


@lru_cache(maxsize=2**12)
def _words(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", text[:200])
    text = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFC", text)))


def words(cell: object) -> str:
    """Lower-case words without accents or punctuation: "Weekly_Demand" is "weekly demand"."""
    return _words(label(cell))


def any_of(choices: str) -> re.Pattern[str]:
    """Matches one of the space-separated choices as a whole word; _ stands for a space."""
    return re.compile(rf"\b(?:{'|'.join(choices.split()).replace('_', ' ')})\b")


_SUM = "totals?|totaux|totale[ns]?|totaal|sums?|summe|somme|suma|soma|summa|gesamt|razem|toplam"
_TOTAL = re.compile(
    rf"(?:(?:grand|sub|row|col|column|overall) ?)?(?:{_SUM}|σ|итого|всего|合计|合計|总计|합계)"
    r"(?: (?:in|out|from|to|of|(?:in|out)?flows?|inbound|outbound|sent|received|trips|general"
    r"|loads|volume|demand|rows?|columns?|cost|budget|\d+))*"
    r"|\d+ total|gesamtergebnis|average|mean|tcr"
)


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and (cell == "∑" or bool(_TOTAL.fullmatch(words(cell))))


FROM = any_of("from origin source src sender von quelle desde origen origem depuis van od откуда")
TO = any_of("to destination dest dst target sink receiver nach ziel hacia destino vers naar куда")
VOLUME = any_of(
    "volumes? flows? trips? loads? quantity qty amount units pallets? moves frequency count "
    "demand forecast menge anzahl fluss flujo flux fluxo cantidad quantite volumen"
)
PERIOD = any_of(
    "periods? years? yr quarters? months? weeks? season phase date jahr periode periodo ano annee"
)
LENGTH = any_of("lengths? distances? dist metres meters feet m ft lange entfernung distancia")
PRODUCT = any_of("products? parts? items? sku article artikel job family produkt producto teil")
DEPARTMENT = any_of(
    "departments? depts? machines? facility facilities stations? workstations? work_?cent(?:er|re) "
    "resource abteilung maschine departamento"
)
LOCATION = any_of("locations? loc sites? bays? positions? places? slot standort ubicacion")
LOAD = any_of(
    "load_size lot_size batch(?:_size)? unit_load container_size losgrosse "
    "(?:units|parts|pieces|pcs|qty|quantity|items)_(?:per_)?(?:load|trip|pallet|move|container|bin)"
)
SHIFT = any_of("shift(?:ing)? mov(?:e|ing)_costs? relocation rearrangement cost_(?:of|to)_mov\\w+")
PER_DISTANCE = any_of("per_(?:metre|meter|m|foot|ft|distance|unit_distance)")
REMARK = any_of("notes? comments? remarks?")
NOTE = re.compile(rf"{REMARK.pattern}|\bdescription\b")

_PERIOD_NAME = re.compile(
    PERIOD.pattern + r"|\b(?:(?:19|20)\d\d|(?:[qhpty]|fy) \d+|spring|summer|autumn|fall|winter"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|january|february|march|april|june|july"
    r"|august|september|october|november|december)\b|^\d+$"
)


def names_a_period(cell: object) -> bool:
    return bool(_PERIOD_NAME.search(words(cell)))


_SUBJECTS = (
    ("other", any_of("results? solution flows?_(?:x|times)_distances? distances?_x_flows?")),
    (
        "distance",
        any_of(
            "distances? dist distanz\\w* entfernung\\w* distancias? distanze afstand\\w* "
            "odleglosc\\w* mesafe jarak расстояни\\w* 距离\\w* travel_times? aisles?"
        ),
    ),
    ("closeness", any_of("closeness rel relationships? adjacency")),
    (
        "flow",
        any_of(
            "flows? trips loads volumes? traffic frequency \\w*fluss\\w* transportmatrix flujos? "
            "flux fluxos? flussi przeplyw\\w* aliran поток\\w* 流量\\w*"
        ),
    ),
    ("other", any_of("costs? kosten costos? couts?")),
)
FROM_TO = any_of("from_to to_from von_nach")


def subject(*titles: object) -> str | None:
    """What a table holds, by the first title that says: flow, distance, closeness or other."""
    for title in titles:
        found = [name for name, pattern in _SUBJECTS if pattern.search(words(title))]
        if found and not (found[0] == "distance" and "flow" in found):
            return found[0]
    return None
