"""The words by which titles and column headers are recognised."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from dflpb._base.names import label


@lru_cache(maxsize=2**12)
def _words(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", text[:200])
    text = re.sub(r"[$€£] ?(?:/|per\b)", " cost per ", text)
    text = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFC", text)))


def words(cell: object) -> str:
    """Lower-case words without accents or punctuation: "Weekly_Demand" is "weekly demand"."""
    return _words(label(cell))


def any_of(choices: str) -> re.Pattern[str]:
    """Matches one of the space-separated choices as a whole word; _ stands for a space."""
    return re.compile(rf"\b(?:{'|'.join(choices.split()).replace('_', ' ')})\b")


def either(pattern: re.Pattern[str]) -> str:
    """A pattern as one of the choices of `any_of`."""
    return pattern.pattern.replace(" ", "_")


_SUM = "totals?|totaux|totale[ns]?|totaal|sums?|summe|somme|suma|soma|summa|gesamt|razem|toplam"
_TOTAL = re.compile(
    rf"(?:(?:grand|sub|row|col|column|overall) ?)?(?:{_SUM}|σ|итого|всего|合计|合計|总计|합계)"
    r"(?: (?:in|out|from|to|of|(?:in|out)?flows?|inbound|outbound|sent|received|trips|general"
    r"|loads|volume|demand|rows?|columns?|cost|budget|area|space|closeness|rating|score|\d+))*"
    r"|\d+ total|gesamtergebnis|zwischensumme|average|mean|tcr"
)
_PART_TOTAL = any_of(
    f"(?:sub|sous|zwischen)?(?:{_SUM}) ergebnis ^all$ итого всего 小计 小計 合计 合計"
)


def bare_words(cell: object) -> str:
    """Without what stands in brackets, such as a unit."""
    return _words(re.sub(r"[(\[].*", "", label(cell)[:200]))


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and (cell == "∑" or bool(_TOTAL.fullmatch(words(cell))))


def mentions_total(cell: object) -> bool:
    """Such as "Saw total", which only the cells around it can tell from a name."""
    return isinstance(cell, str) and (is_total(cell) or bool(_PART_TOTAL.search(words(cell))))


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
STEP = any_of("steps? op operations? seq sequence stage order schritt arbeitsgang")
ID = any_of("id code no nr number key tag ref")
LOCATION = any_of("locations? loc sites? bays? positions? places? slot standort ubicacion")
LOAD = any_of(
    "load_size lot_size batch(?:_size)? unit_load container_size losgrosse "
    "(?:units|parts|pieces|pcs|qty|quantity|items)_(?:per_)?"
    "(?:load|trip|pallet|move|container|bin|batch|lot)"
)
SHIFT = any_of("shift(?:ing)? mov(?:e|ing)_costs? relocation rearrangement cost_(?:of|to)_mov\\w+")
PER_DISTANCE = any_of("per_(?:metre|meter|m|foot|ft|distance|unit_distance)")
TRIP_COST = any_of(
    "(?:costs?|eur|usd|gbp|rate)_(?:per_)?(?:unit_)?"
    "(?:trip|load|move|pallet|metre|meter|m|foot|ft|distance) trip_costs? "
    "unit_(?:handling|transport\\w*)_costs? (?:handling|transport\\w*)_costs?_per_\\w+ "
    "kosten_(?:pro|je)_(?:fahrt|transport|meter) cost[eo]s?_por_(?:viaje|metro) "
    "couts?_par_(?:trajet|metre)"
)
AREA = any_of(
    "areas? (?:floor_?)?space footprint surface superficie \\w*flache(?:nbedarf)? oppervlakte "
    "powierzchnia plocha luas alan площадь 面积 面積 면적 sq_?(?:m|ft|feet) m_2 ft_2 "
    "square_(?:met(?:re|er)s|feet|footage)"
)
WIDTH = any_of("widths? w b dx breadth breite ancho largeur largura larghezza breedte ширина 宽度?")
LONG_SIDE = any_of("lengths? l len lange laenge largo longueur comprimento lunghezza длина 长度?")
DEPTH = any_of("depths? d dy tiefe fondo profondeur profundidade? глубина")
HEIGHT = any_of("heights? h hohe alto altura hauteur altezza высота")
SIZE = any_of("sizes? dimensions? dims abmessung(?:en)? grosse tamano taille")
FIXED = any_of("fixed fix locked immovable monument fest fixiert fij[oa] fixe")
MOVABLE = any_of("move?able mobile beweglich")
HALL = any_of(
    "hall halle floor facility building plant factory site shop_?floor layout room outline "
    "gebaude planta nave batiment usine"
)
# What a line that sends or receives everything is called, and what else may stand beside a chart.
DOCK = any_of(
    "ship\\w* d[ie]spatch\\w* receiv\\w* docks? in out exit entry entrance (?:in|out)(?:bound|put) "
    "goods stor\\w+ stock warehouse scrap waste customers? suppliers? pack\\w* finished raw start "
    "end sink source versand \\w*(?:ein|aus)gang \\w*lager expedi\\w+ salida entrada almacen"
)
PURPOSES = {
    "obstacles": any_of("obstacles? obstructions? pillars? hindernis(?:se)? obstaculos?"),
    "zones": any_of("zones"),
    "pins": any_of("pins"),
    "today": any_of("today (?:current|existing|initial|present)_layout as_is"),
}
TRAIT = any_of(
    "employees staff headcount workers operators people priority group rank capacity power "
    "costs? aspect(?:_ratio)? min(?:imum)?_side"
)
YES = ("yes", "y", "true", "1", "x", "ja", "si", "sim", "oui", "wahr", "✓", "✔")
NO = ("", "no", "n", "false", "0", "nein", "nee", "non", "nao", "falsch", "free", "movable")
REMARK = any_of("notes? comments? remarks?")
NOTE = re.compile(rf"{REMARK.pattern}|\bdescription\b")

# Words that qualify a heading without changing what it is about.
_FILLER = any_of(
    "of the in each per total net gross required req needed requirements? planned standard std avg "
    "average typical department dept machine station floor is qty quantity units? pcs pieces parts "
    "items size transfer transport move handling production product part [kcm]?m ft feet "
    "inch(?:es)? yd met(?:re|er)s? sq square ha 2 y n yes no requerida necesaria"
)
_TIMES = "(?<!\\d_)(?:hours|hrs|minutes|mins|seconds|secs) duration set_?up speed capacity"
_MONEY = "costs?(?!_cent) prices?"
_OTHER_THINGS = {
    "period": any_of(f"{_TIMES} {_MONEY} lead"),
    "today": any_of(f"{_TIMES} {_MONEY} areas?_m width length depth height size load draw amps?"),
    **dict.fromkeys(
        ("shift_cost", "cost_per_distance", "budget"),
        any_of(f"{_TIMES} time date day night length pattern leader weight code owner id"),
    ),
    **dict.fromkeys(
        ("volume", "flow"), any_of(f"{_TIMES} {_MONEY} time date id code share size height width")
    ),
    **dict.fromkeys("xyz", any_of("size dim dimension extent speed travel")),
}
_OTHER_THING = any_of(f"{_TIMES} {_MONEY} time date valid weight")
NO_AMOUNT = any_of(f"{_TIMES} {either(TRIP_COST)} time date id code price")
NO_DEMAND = any_of(f"{either(NO_AMOUNT)} {_MONEY} weight size height width length")
_WHOLE_HEADING = ("load_size", "fixed", "rotate")
SIZE_ROLES = ("area", "width", "long_side", "depth", "height", "size")


def says_only(pattern: re.Pattern[str], heading: str) -> bool:
    """Whether a heading's words are the pattern's, with nothing more than units and fillers."""
    return bool(pattern.search(heading)) and not _FILLER.sub("", pattern.sub("", heading)).strip()


def heads(role: str, pattern: re.Pattern[str], heading: str) -> bool:
    """Whether a heading's words give a role. "Set-up hours per batch" is about the hours."""
    found = pattern.search(heading)
    if found is None or found[0] == heading:
        return found is not None
    if heading[: found.start()].endswith("per "):
        return role in ("cost_per_distance", "shift_cost")
    if role == "load_size":  # "Batch no." counts batches, and "No. of units per load" does not
        heading = re.sub(r"\b(?:no|number) of |\b(?:economic|order|min|max)\w* ", "", heading)
    if (role == "load_size" and re.search(r"\bno\b", heading)) or (
        role == "volume" and LOAD.search(heading) and "per" not in heading.split()
    ):
        return False
    if role in _WHOLE_HEADING:
        return says_only(pattern, heading)
    if role in SIZE_ROLES:
        undated = _PERIOD_NAME.sub("", re.sub(r"\b(?:[qhpty] )?\d+\b(?<!\bm 2)", "", heading))
        return says_only(pattern, heading) or says_only(pattern, _SIDE_NOTE.sub("", undated))
    return not _OTHER_THINGS.get(role, _OTHER_THING).search(pattern.sub("", heading))


def names_a_trait(cell: object) -> bool:
    """Whether a heading is about a department, as "Area (m²)" is, and is not one's name."""
    heading = words(cell)
    sizes = (AREA, WIDTH, LONG_SIDE, DEPTH, HEIGHT, SIZE)
    others = (FIXED, SHIFT, TRAIT, _AXIS)
    texts = heading, re.sub(r"\b(?:max(?:imum)?|costs?|eur|usd) ?", "", heading)
    is_size = any(
        heads("area", size, text) for size in sizes for text in (heading, bare_words(cell))
    )
    return is_size or any(says_only(other, text) for other in others for text in texts)


_AXIS = any_of("[xy](?:_coord\\w*)?")
_SIDE_NOTE = any_of(
    "[xy] along direction axis current today existing overall outer in(?:cl|cluding).*"
)
_PERIOD_NAME = re.compile(
    PERIOD.pattern + r"|\b(?:(?:19|20)\d\d|(?:[qhpty]|fy) \d+|spring|summer|autumn|fall|winter"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|january|february|march|april|june|july"
    r"|august|september|october|november|december)\b|^\d+$"
)


def names_a_period(cell: object) -> bool:
    return bool(_PERIOD_NAME.search(words(cell)))


_DATE = re.compile(
    r"(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2\d\d(?:\d\d)?|\d\d?\.\d\d?\.\d{4}"
    r"|(?:\d\d?[- ])?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
    r"(?: \d\d?,)?[- ]\d\d(?:\d\d)?|20\d\d-(?:[01]\d|[qw]\d\d?)|q[1-4][- /]20\d\d)"
    r"(?:[ t]\d\d?:\d\d.{0,16})?|\d\d?:\d\d(?::\d\d)?",
    re.IGNORECASE,
)


def is_year(cell: object) -> bool:
    return bool(re.fullmatch(r"199\d|20\d\d", label(cell)))


def is_date(cell: object) -> bool:
    """A day, a month or a time of day."""
    return isinstance(cell, str) and bool(_DATE.fullmatch(cell))


_FLOW_WORDS = any_of(
    "flows? trips loads volumes? traffic frequency \\w*fluss\\w* transportmatrix flujos? "
    "flux fluxos? flussi przeplyw\\w* aliran поток\\w* 流量\\w*"
)
_UNIT_COST = re.compile(rf"{TRIP_COST.pattern}|\bunit costs?\b|\bcosts? per unit\b")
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
    ("flow", _FLOW_WORDS),
    ("other", any_of("costs? kosten costos? couts?")),
)
FROM_TO = any_of("from_to to_from von_nach")


def subject(*titles: object) -> str | None:
    """By the first title that says: flow, distance, closeness, cost per trip or other."""
    for title in titles:
        cost = _UNIT_COST.search(words(title))
        if cost and not any(p.search(cost.string, 0, cost.start()) for _, p in _SUBJECTS[:4]):
            return "cost per trip"
        found = [name for name, pattern in _SUBJECTS if pattern.search(words(title))]
        if found and not (found[0] == "distance" and "flow" in found):
            return found[0]
    return None
