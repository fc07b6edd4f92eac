"""The words that other people's files use for seats, stages, APs and units."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Lower-case words and numbers without accents: `seatCentre_X (mm)` has four."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text[:200])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    plain = "".join(char for char in letters if not unicodedata.combining(char))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


def key_of(text: str) -> str:
    """One spelling for `S T A G E`, `Stage` and `stage_`."""
    return "".join(words_of(text))


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(map(key_of, text.split()))


SEAT_WORDS = vocabulary(
    "seat seats seating chair chairs stool stools sitz sitze sitzplatz sitzplätze stuhl stühle "
    "bestuhlung siège sièges chaise chaises fauteuil fauteuils asiento asientos silla sillas "
    "butaca butacas sedia sedie poltrona poltrone assento assentos cadeira cadeiras stoel stoelen "
    "stol stolar krzesło krzesła sedadlo kursi koltuk кресло кресла стул место "
    "座位 座椅 座席 椅子 좌석"
)
STAGE_WORDS = vocabulary(
    "stage podium lectern bühne scène escenario palco palcoscenico scena scen toneel panggung "
    "sahne сцена 舞台 ステージ 무대"
)
_STAGE_QUALIFIERS = vocabulary(
    "the main area front centre center floor flor edge outline deck platform apron this way"
)
# These stand for the stage in a venue that has none.
FOCUS_WORDS = vocabulary(
    "screen front altar pulpit board blackboard whiteboard court pitch rink leinwand écran pantalla"
)
AP_WORDS = vocabulary("ap aps wap accesspoint accesspoints antenna router")
NOT_SEAT_WORDS = vocabulary(
    "aisle door doors wall walls exit entrance table tables desk desks window stair stairs step "
    "steps pillar column label labels text note notes gap space empty blank corridor obstacle "
    "dim dims anno tag tags number numbers iden hatch tisch tür wand gang porte mur mesa puerta"
)
_WALL_WORDS = vocabulary(
    "wall walls partition partitions glazing glaz window windows fenster column columns cols "
    "pillar pillars wand wände "
    "mauer mauern stütze stützen säule säulen mur murs cloison cloisons poteau poteaux pilier "
    "piliers muro muros pared paredes parede pilar pilares columna columnas muri parete pareti "
    "pilastri muur muren wanden kolom kolommen vägg väggar ściany słupy "
    "стена стены колонны 墙 墙体 柱 壁"
)
_ANNOTATION_WORDS = vocabulary(
    "dim dims anno tag tags text label labels number numbers iden hatch patt pattern grid axis "
    "demo demolition light lights lighting"
)
_MATERIAL_WORDS = {
    "glass": vocabulary(
        "glass glaz glazing glazed window windows cwall glas fenster verre vitrage vidrio vetro"
    ),
    "plasterboard": vocabulary("plasterboard drywall gypsum gyp stud trockenbau placo"),
    "wood": vocabulary("wood wooden timber holz bois madera legno hout"),
    "metal": vocabulary("metal steel stahl acier acero acciaio staal"),
    "absorber": vocabulary("drape drapes curtains vorhang rideau rideaux"),
}
YES_WORDS = vocabulary("1 true t yes y x on occupied taken ja oui sí wahr vrai verdadero")
NO_WORDS = vocabulary("0 false f no n off empty vacant free nein non falsch faux falso")

UNIT_WORDS = {
    word: unit
    for unit, spellings in {
        "m": "m metre metres meter meters metros metri м 米",
        "cm": "cm centimetre centimetres centimeter centimeters см",
        "mm": "mm millimetre millimetres millimeter millimeters мм 毫米",
        "ft": "ft foot feet",
        "in": "in inch inches",
        "dm": "dm",
        "yd": "yd yds yard yards",
        "km": "km",
        "px": "px pixel pixels",
    }.items()
    for word in vocabulary(spellings)
}


@lru_cache(maxsize=4096)
def names_seats(name: str) -> bool:
    """True of `A-FURN-CHAIR` and `VIP seat`, and not of `SEAT NUMBERS`."""
    words = set(words_of(name))
    fused = any(word.endswith(("chair", "chairs", "seats", "seating", "stuhl")) for word in words)
    return (fused or bool(words & SEAT_WORDS)) and not words & NOT_SEAT_WORDS


@lru_cache(maxsize=4096)
def names_stage(name: str) -> bool:
    """True of `S T A G E`, `Main stage` and `A-STAGE-EDGE`, and not of `Stage door`."""
    words = {word for word in words_of(name) if len(word) > 1 and not word.isdigit()}
    qualified = bool(words & STAGE_WORDS) and words <= STAGE_WORDS | _STAGE_QUALIFIERS
    return qualified or key_of(name) in STAGE_WORDS


def names_walls(name: str) -> bool:
    """True of `A-WALL` and `S-COLS`, and not of `A-WALL-DIMS`."""
    words = set(words_of(name))
    return bool(words & _WALL_WORDS) and not words & (_ANNOTATION_WORDS | SEAT_WORDS)


def material_named(name: str) -> str:
    words = set(words_of(name))
    return next((each for each, said in _MATERIAL_WORDS.items() if words & said), "concrete")


def label_order(label: str) -> tuple[tuple[int, str], ...]:
    """A sort key that gives 2 before 10, and Z before AA."""
    return tuple(
        (0, word.zfill(12)) if word.isdigit() else (len(word), word) for word in words_of(label)
    )
