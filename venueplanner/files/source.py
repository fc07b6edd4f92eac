"""Getting the bytes of a file within the size limit, and turning them into text."""

import codecs
import re
import zlib
from contextlib import suppress
from pathlib import Path

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings, NeedsChoice, quoted

MAX_FILE_MB = 200

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256",
    "cp932", "gbk", "euc_kr", "cp950",
)  # fmt: skip


def read_bytes(path: str | Path) -> bytes:
    file = Path(path)
    try:
        size_mb = file.stat().st_size / 1e6
        if not file.is_file():
            raise InputError("It is a folder or a device, not a file.")
        if size_mb > MAX_FILE_MB:
            raise InputError(f"Its {size_mb:,.0f} MB is more than the limit of {MAX_FILE_MB} MB.")
        content = file.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror or error}.") from error
    if not content:
        raise InputError("The file is empty.")
    return content


def unzipped(content: bytes) -> bytes:
    """The content of a gzip file, within the same limit."""
    try:
        plain = zlib.decompressobj(wbits=31).decompress(content, int(MAX_FILE_MB * 1e6) + 1)
    except zlib.error as error:
        raise InputError(f"The compressed file is damaged: {error}.") from None
    if len(plain) > MAX_FILE_MB * 1e6:
        raise InputError(f"Unpacked, it is more than the limit of {MAX_FILE_MB} MB.")
    return plain


def decode(content: bytes, encoding: str | None, findings: Findings) -> str:
    """Text in the encoding that the file marks or the user gave, else in a reported guess."""
    name = _marked_encoding(content) or encoding or _declared_encoding(content)
    try:
        text = content.decode(name or "utf-8")
    except UnicodeError as error:
        if name is None:
            text = _decode_legacy(content, findings)
        else:
            before = content[: getattr(error, "start", 0)].decode(name, "replace")
            line = before.count("\n") + 1
            raise InputError(f"Line {line}: the text is not valid {name}.") from error
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    _refuse_binary(text)
    return text


def _marked_encoding(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:2000].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(content: bytes) -> str | None:
    """The code page that an XML file names, if it is not UTF-8 after all."""
    if not (declared := re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content[:200])):
        return None
    try:
        content.decode()
    except UnicodeError:
        with suppress(LookupError, ValueError):
            content.decode(name := declared[1].decode())
            return name
    return None


def _refuse_binary(text: str) -> None:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"Line {line} holds binary data, so this is a damaged file or not a seat layout."
        )


def _decode_legacy(content: bytes, findings: Findings) -> str:
    _refuse_binary(content.rstrip(b"\0").decode("latin-1"))
    mixed = content.decode(errors="surrogateescape")
    strays = list(re.finditer("[\udc80-\udcff]", mixed[:1_000_000]))
    if 0 < 2 * len(strays) < len(re.findall("[^\0-\x7f\udc80-\udcff]", mixed[:1_000_000])):
        line = mixed.count("\n", 0, strays[0].start()) + 1
        findings.doubt(f"Line {line} has a letter that is not UTF-8. It was read as cp1252.")
        return mixed.translate(_STRAY_BYTES)
    name = _likely_code_page(content)
    try:
        text = content.decode(name)
    except UnicodeError:
        raise NeedsChoice(
            "The text is neither UTF-8 nor in a code page that could be recognised.",
            "Name it with --encoding.",
            encoding="latin-1",
        ) from None
    findings.choose(encoding=name)
    if word := re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text):
        line = text.count("\n", 0, word.start()) + 1
        findings.doubt(
            f"The text is not UTF-8. It was read in the code page {name}, "
            f"which gives {quoted(word[0])} on line {line}.",
            "--encoding",
        )
    return text


def _likely_code_page(content: bytes) -> str:
    cells = re.split(rb"[,;\t\r\n\"]+", content[:1_000_000])
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    # Statistics mislead on a few labels. Accents scattered among ASCII letters are Latin.
    if not re.search(rb"[\x80-\xff]{3}", sample):
        central = re.search(rb"[\x8d\x8f\x9d]|[a-z][\xa5\xb3\xb9\xbf\x9f][a-z\xe0-\xff]", sample)
        return "cp1250" if central else "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best else "cp1252"
