"""Dataclasses to JSON and back. msgspec decodes them by their type hints; arrays are ours."""

import base64
import math
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, get_args

import msgspec
import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.files.import_log import quoted

Value = TypeVar("Value")

# JSON has no numbers for these.
_SPECIAL = {None: math.nan, "nan": math.nan, "inf": math.inf, "-inf": -math.inf}
_CELL_TYPES: dict[str, type] = {"f": float, "i": int, "u": int, "b": bool, "O": str}
_TYPE_WORDS = {
    "float": "a number", "int": "a whole number", "bool": "true or false", "str": "text",
    "array": "a list", "object": "an object", "null": "null", "bytes": "base64 text",
}  # fmt: skip


def to_record(value: Any, stand_in: tuple[object, str] | None = None) -> Any:
    """Dictionaries, lists and scalars.

    `stand_in` is a value, and the text to write for it wherever it stands outside a list.
    """
    if stand_in and type(value) is type(stand_in[0]) and value == stand_in[0]:
        return stand_in[1]
    if is_dataclass(value):
        return {
            f.name: to_record(getattr(value, f.name), stand_in) for f in fields(value) if f.init
        }
    if isinstance(value, np.ndarray):
        return _array_record(value)
    if isinstance(value, tuple | list):
        return [to_record(item) for item in value]
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, np.generic):
        value = value.item()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _array_record(array: np.ndarray) -> Any:
    if array.dtype.kind == "c":
        return {"real": _array_record(array.real), "imag": _array_record(array.imag)}
    if array.size == 0 and array.ndim > 1:
        return {"empty": list(array.shape)}
    if array.dtype.kind == "f" and np.isinf(array).any():
        return to_record(array.tolist())
    # In slices, so that a thread that saves gives way to the window between them.
    parts = [
        msgspec.json.encode(array[start : start + 4096].tolist())[1:-1]
        for start in range(0, len(array), 4096)
    ]
    return msgspec.Raw(b"[" + b",".join(parts) + b"]")


def json_parts(record: Any, indent: bytes = b"\n") -> Iterator[bytes]:
    """JSON with a line for each key, and each array on one line."""
    inner = indent + b"  "
    if isinstance(record, dict) and record:
        for place, (key, value) in enumerate(record.items()):
            yield (b"," if place else b"{") + inner + msgspec.json.encode(key) + b": "
            yield from json_parts(value, inner)
        yield indent + b"}"
    elif isinstance(record, list) and record and isinstance(record[0], dict):
        for place, value in enumerate(record):
            yield (b"," if place else b"[") + inner
            yield from json_parts(value, inner)
        yield indent + b"]"
    else:
        yield msgspec.json.encode(record)


def from_record(kind: type[Value], record: Any, where: str) -> Value:
    """The value of type `kind`, or an InputError that names the damaged part after `where`."""
    try:
        value = msgspec.convert(record, kind, strict=False, dec_hook=_decode_array)
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        if not isinstance(error.__cause__, InputError):
            cause = re.sub(r"`([\w |]+)`", lambda found: _in_words(found[1]), cause)
        raise InputError(f"{where}{path.removesuffix('`')}: {cause.rstrip('.')}.") from None
    except (IndexError, OverflowError):
        raise InputError(f"{where} has an array of the wrong shape or size.") from None
    _refuse_unknown_keys(value, record, where)
    return value


def _in_words(type_names: str) -> str:
    return " or ".join(_TYPE_WORDS.get(name, name) for name in type_names.split(" | "))


def _refuse_unknown_keys(value: Any, record: Any, where: str) -> None:
    """msgspec passes over them, and a misspelt setting would silently take its default."""
    if is_dataclass(value) and isinstance(record, dict):
        known = {field.name for field in fields(value)}
        for key, part in record.items():
            if key not in known:
                raise InputError(f"{where} has the unknown key {quoted(key)}.")
            _refuse_unknown_keys(getattr(value, key), part, f"{where}.{key}")
    elif isinstance(value, tuple) and isinstance(record, list):
        for index, (item, part) in enumerate(zip(value, record, strict=False)):
            _refuse_unknown_keys(item, part, f"{where}[{index}]")


def _decode_array(hint: Any, record: Any) -> np.ndarray:
    """`hint` is `ndarray[shape, dtype[scalar]]`."""
    if isinstance(record, np.ndarray):
        return record
    dtype = np.dtype(get_args(get_args(hint)[-1])[0])
    if dtype.kind != "c":
        return _array(dtype, record)
    parts = record if isinstance(record, dict) else {}
    real, imag = (_array(np.dtype(float), parts.get(key)) for key in ("real", "imag"))
    if real.shape != imag.shape:
        raise InputError("The real and imaginary parts differ in shape.")
    return np.stack([real, imag], axis=-1).view(complex)[..., 0]


def _array(dtype: np.dtype, record: Any) -> np.ndarray:
    if isinstance(record, dict) and "empty" in record:
        return np.empty(0, dtype).reshape(msgspec.convert(record["empty"], tuple[int, ...]))
    if not isinstance(record, list):
        raise InputError("It must be a list.")
    cells, cell_type = np.array(record, dtype=object), _CELL_TYPES[dtype.kind]
    flat = cells.ravel().tolist()
    if set(map(type, flat)) - {cell_type}:
        flat = [_cell(cell_type, cell) for cell in flat]
    try:
        return np.array(flat, dtype).reshape(cells.shape)
    except OverflowError:
        raise InputError("It holds a number that is too large.") from None


def _cell(cell_type: type, cell: Any) -> Any:
    if type(cell) is cell_type or (cell_type is float and type(cell) is int):
        return cell
    if cell_type is float and cell in tuple(_SPECIAL):
        return _SPECIAL[cell]
    raise InputError(f"Each entry must be {_in_words(cell_type.__name__)}, not {quoted(cell)}.")
