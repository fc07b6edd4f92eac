"""What a column's name says: its role, how surely, and its unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from venueplanner.files.layouts.tables.grid import HEAD_LINES, Grid, Row, is_comment
from venueplanner.files.layouts.tables.number_text import is_number
from venueplanner.files.layouts.vocabulary import UNIT_WORDS, vocabulary, words_of

OWN_COLUMNS = ("kind", "id", "section", "row", "seat", "x", "y", "z", "facing_deg")
OWN_EXTRAS = ("occupied", "picked", "pinned", "units", "tilt_deg", "channel")

# The ranks of a match. The lowest wins a role.
EXACT, USUAL, LOOSE = range(3)

# These are matched against a name's words, without their accents and with spaces between.
_HEIGHT = "height|\\bhg?t\\b|hohe|hauteur|altura|altezza|hoogte|wysokos|высота|高度|高さ"
_MOUNTED = (
    "mount|instal|monta[gjz]|einbau|fixation|\\bpose|antenn|\\bap\\b|установ|монтаж|安装|設置"
)
_OVER_FLOOR = (
    r"\b(aff|affl|agl)\b|(above|from|over) ?(the |finished )?(floor|ground|ffl)|uber (fuss)?boden"
)

# For each role, names that are sure, usual and possible. Spaces and case do not count.
_NAMES = {
    "x": ("x х", "cx east easting eastings rechtswert abscisse abscissa 横坐标", "left horizontal"),
    "y": ("y у", "cy north northing northings hochwert ordonnée ordinate 纵坐标", "top vertical"),
    "z": (
        "z",
        "cz elevation elev floorheight floorelevation floorz "
        "altitude höhe hauteur altura altezza hoogte cota quota wysokość высота 高度 高さ 标高",
        "height",
    ),
    "kind": (
        "kind",
        "type feature featuretype objecttype itemtype object entity element typ art tipo isseat",
        "class category layer block blockname family 类型",
    ),
    "id": (
        "id seatid seatsid",
        "seatguid seatuid seatcode seatkey seatref uid guid uuid identifier apid apname placeid",
        "label name seatlabel seatname code ref key tag mark handle ap hostname bezeichnung "
        "nom nombre nome naam 编号 名称",
    ),
    "section": (
        "section sectionlabel sectionname sector",
        "sec sect sectionid sectioncode sectionnumber sectionno sectorname sektor secteur sección "
        "settore setor seção bereich vak sektion сектор 区域 区 エリア 구역",
        "zone zonename zona area block blockname stand tier level rang tribüne areaname standname "
        "tiername levelname floorname sid",
    ),
    "row": (
        "row rowlabel rowname",
        "rownumber rowno rownr rownum rowletter seatrow reihe rangée fila fileira rij rad rząd "
        "řada sıra baris ряд 排 排号 行 열",
        "rowid rid rowindex rang 列",
    ),
    "seat": (
        "seat seatnumber seatno",
        "seatnum seatnr chair chairno chairnumber place platz platznummer platznr sitz sitzplatz "
        "sitznummer siège asiento butaca posto assento lugar stoel stoelnummer plats miejsce "
        "sedadlo koltuk kursi место 座位 座位号 座号 座席 座席番号 좌석 "
        "firstseat seatfrom fromseat startseat seatstart",
        "number no nr num nummer numéro col column from first 番号",
    ),
    "facing": (
        "facingdeg facing",
        "facingdegrees facingrad facingradians facingangle facingdirection seatfacing",
        "",
    ),
    "occupied": ("occupied", "isoccupied occupancy", ""),
    "picked": ("picked", "", ""),
    "pinned": ("pinned", "", ""),
    # Not a bare "tilt", which some programs count upwards.
    "tilt": ("tiltdeg", "tiltdegrees downtilt downtiltdeg downtiltdegrees", ""),
    "channel": ("channel", "apchannel", ""),
    "units": ("units", "unit uom einheit unité", ""),
    "last_seat": ("lastseat", "seatto toseat endseat seatend", "to last"),
    "seat_count": (
        "seats",
        "seatcount numseats numberofseats noofseats seatsinrow seatsperrow",
        "count",
    ),
}
_RANKS = [
    (role, rank, vocabulary(names[rank])) for rank in range(3) for role, names in _NAMES.items()
]

_PLACE_WORDS = (
    "seat chair ap center centre centroid ctr mid pos position posición posição posizione positie "
    "coord coords coordinate coordinates koordinate koordinaten koord coordenada coordonnée "
    "coordinata geometry координата axis achse axe eje asse loc location point pt insertion "
    "insert world global abs absolute map plan svg real value val wert of the 坐标 座標 좌표"
)
_PLACE = "(?:" + "|".join(sorted(vocabulary(_PLACE_WORDS), key=len, reverse=True)) + "){0,4}"
_AXIS = re.compile(f"{_PLACE}([xyzху]){_PLACE}")
_DRAWING_ORDER = vocabulary("zindex zorder zlayer")
_DECOYS = vocabulary(
    "scale size label text offset stage normal rotation rot min max dir direction velocity error "
    "delta dim dimension extrusion thickness old prev previous start end"
)


@dataclass(frozen=True)
class Meaning:
    ranks: dict[str, int]  # by role
    unit: str | None = None


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    words = list(words_of(name.replace("#", " no ") if name[:1] != "#" else name))
    units = [UNIT_WORDS[word] for word in words if word in UNIT_WORDS]
    # The last, since "x in mm" has two.
    unit = units[-1] if units and len(words) > 1 else None
    rest = [word for word in words if word not in UNIT_WORDS] if unit else words
    key = "".join(rest)
    if fused := re.fullmatch(r"([xyz])(mm|cm|m|ft|px)", key):
        key, unit = fused[1], fused[2]
    ranks: dict[str, int] = {}
    for role, rank, names in _RANKS:
        if key in names:
            ranks.setdefault(role, rank)
    if is_above_floor(name):
        ranks.setdefault("z", USUAL)
    if axis := _AXIS.fullmatch(key):
        ranks.setdefault({"х": "x", "у": "y"}.get(axis[1], axis[1]), USUAL)
    elif not ranks and key not in _DRAWING_ORDER and len(rest) <= 4 and not _DECOYS & set(rest):
        axes = {"x", "y", "z"} & set(rest)
        ranks = {axes.pop(): LOOSE} if len(axes) == 1 else {}
    return Meaning(ranks, unit)


def is_above_floor(name: str) -> bool:
    """Whether a column of heights is measured from the floor beneath, as installers do."""
    words = [word for word in words_of(name) if word not in UNIT_WORDS]
    text = " ".join(words)
    if len(words) > 6 or _DECOYS & set(words):
        return False
    mounted = re.search(_HEIGHT, text) and re.search(_MOUNTED, text)
    over_floor = re.search(_OVER_FLOOR, text) and re.search(rf"{_HEIGHT}|\bz\b|^a..l?$", text)
    return bool(mounted or over_floor or re.fullmatch(f"ap({_HEIGHT})", text))


def header_names(row: Row) -> Row:
    """The names on a header line, which may be written as a comment."""
    if is_comment(row) and (first := row[0].lstrip("#/% ")):
        return [first, *row[1:]]
    return row


def header_strength(row: Row) -> int:
    """2 for a line that names positions, 1 for one that names rows and seats, otherwise 0."""
    if not 2 <= len(row) <= 500:
        return 0
    roles = [meaning_of(name).ranks for name in header_names(row) if name and not name[0].isdigit()]
    named = {role for ranks in roles for role in ranks}
    # A sentence such as "x and y are in metres" is no header.
    prose = len(row) > 3 and {"and", "are", "is"} & set(row)
    # With numbers beside them, X1 and Y1 are labels.
    if not any(ranks.get("x", LOOSE) < LOOSE for ranks in roles) and any(map(is_number, row)):
        named.discard("x")
    if "x" in named and named & {"y", "z"} and not prose:
        return 2
    return int("row" in named and bool(named & {"seat", "seat_count"}) and not prose)


def find_header(grid: Grid) -> tuple[int, int]:
    """The index and strength of the row that best names the columns. Strength 0 is none."""
    best, best_score = 0, (0, False)
    for index, row in enumerate(grid.rows[:HEAD_LINES]):
        score = (header_strength(row), not is_comment(row))
        if score == (2, True):
            return index, 2
        if score[0] and score > best_score:
            best, best_score = index, score
    return best, best_score[0]
