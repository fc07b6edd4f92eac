"""Parsing SVG's XML, and finding which styles hide its elements. Nothing is fetched or run."""

import re
from collections import Counter
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import tinycss2

from venueplanner.core.errors import InputError
from venueplanner.files.layouts.drawings.symbols import MAX_SHAPES
from venueplanner.files.source import MAX_FILE_MB
from venueplanner.venue.limits import check_count

Style = dict[str, str]

DEEPEST_ELEMENT = 200
PROPERTIES = frozenset((
    "display", "visibility", "opacity", "fill", "fill-opacity", "stroke", "stroke-opacity",
    "font-size", "font-family", "text-anchor", "transform", "transform-origin", "transform-box",
    "r",
))  # fmt: skip
_MOST_RULES = 20_000
_ENTITY = re.compile(r"""<!ENTITY\s+(\S+)\s+("[^"]*"|'[^']*')""")
_REFERENCE = re.compile(r"&([^#;\s&]+);")
_PREDEFINED = {"amp", "lt", "gt", "quot", "apos"}


def parse_tree(text: str) -> tuple[Element, dict[Element, int]]:
    """The root, and the line of each element. Tags lose their prefixes.

    Namespaces and entities need not be declared, since a map saved from a web page lacks both.
    """
    _check_entities(text)
    check_count(text.count("<") - text.count("</"), MAX_SHAPES, "elements")
    builder, parser, lines = TreeBuilder(), expat.ParserCreate(), {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        lines[builder.start(tag.rpartition(":")[2], attributes)] = parser.CurrentLineNumber
        if len(lines) > MAX_SHAPES:
            check_count(len(lines), MAX_SHAPES, "elements")

    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler, parser.buffer_text = builder.data, True
    parser.UseForeignDTD(True)
    parser.specified_attributes = True  # a long default would be copied into every element
    lead = len(text) - len(text.lstrip())
    try:
        parser.Parse(text[lead:], True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, lead)
        raise InputError(
            f"Line {line}: the SVG is damaged ({expat.ErrorString(error.code)})."
        ) from None
    return builder.close(), lines


def sheet_styles(root: Element) -> dict[Element, Style]:
    """What the file's style sheets say of each element, for the properties that matter here."""
    sheets = "\n".join("".join(sheet.itertext()) for sheet in root.iter("style"))
    if not sheets.strip():
        return {}
    import cssselect2

    matcher, plain, ids = cssselect2.Matcher(), True, set()
    try:
        rules = tinycss2.parse_stylesheet(sheets, skip_comments=True, skip_whitespace=True)
        check_count(len(rules), _MOST_RULES, "style rules")
        for rule in rules:
            if rule.type == "qualified-rule" and (
                style := declarations(tinycss2.serialize(rule.content))
            ):
                try:
                    selectors = cssselect2.compile_selector_list(rule.prelude)
                except cssselect2.SelectorError:
                    continue
                prelude = tinycss2.serialize(rule.prelude)
                plain &= not re.search(r"[\[+~]|:(?!hover|focus|active)", prelude)
                ids |= {token.value for token in rule.prelude if token.type == "hash"}
                for selector in selectors:
                    matcher.add_selector(selector, style)
        # Plain selectors treat alike all elements that have the same tag, class and ancestry.
        known: dict[object, Style] = {}
        styles, waiting = {}, [(cssselect2.ElementWrapper.from_xml_root(root), 0)]
        while waiting:
            wrapper, above = waiting.pop()
            element = wrapper.etree_element
            own = element if not plain or element.get("id") in ids else None
            if (key := (above, element.tag, element.get("class"), own)) not in known:
                matches = [style for _, _, pseudo, style in matcher.match(wrapper) if not pseudo]
                known[key] = {name: value for style in matches for name, value in style.items()}
            styles[element] = known[key]
            if len(element):
                waiting += [(child, id(known[key])) for child in wrapper.iter_children()]
    except RecursionError:
        raise InputError("The SVG or its style sheet nests too deeply.") from None
    return styles


def declarations(text: str) -> Style:
    pairs = (
        part.partition(":") for part in re.sub(r"/\*.*?\*/|!\s*important", "", text).split(";")
    )
    style = {name.strip().lower(): value.strip() for name, _, value in pairs}
    return {name: value for name, value in style.items() if name in PROPERTIES}


def _check_entities(text: str) -> None:
    """Illustrator names its namespaces and styles by entities, so they cannot simply be refused."""
    if "<!ENTITY" not in text:
        return
    values: dict[str, str] = {}
    for name, value in _ENTITY.findall(text):
        if set(_REFERENCE.findall(value)) - _PREDEFINED or re.search(r"&#(0*38|x0*26);", value):
            raise InputError(
                "The SVG's entities hold other entities, and could unfold past any limit."
            )
        values.setdefault(name, value)
    uses = Counter(_REFERENCE.findall(text))
    check_count(
        sum(uses[name] * len(value) for name, value in values.items()) / 1e6,
        MAX_FILE_MB,
        "MB of entities",
    )
    check_count(
        sum(uses[name] * value.count("<") for name, value in values.items()),
        MAX_SHAPES // 4,
        "elements in entities",
    )
