"""Dataclasses to JSON and back, guided by their type hints."""

import base64
import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import msgspec
import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Bools, Complexes, Floats, Ints, Texts
from venueplanner.files.import_log import quoted

# JSON has no numbers for these.
_SPECIAL = {None: math.nan, "inf": math.inf, "-inf": -math.inf}
_NAMES = {float: "a number", int: "a whole number", bool: "true or false", str: "text"}
_ARRAYS: dict[Any, tuple[type, type]] = {
    Floats: (float, np.float64),
    Ints: (int, np.int64),
    Bools: (bool, np.bool_),
    Texts: (str, object),
}


def to_record(value: Any) -> Any:
    """Dictionaries, lists and scalars. Arrays are encoded at once, each in a short step."""
    if is_dataclass(value):
        return {f.name: to_record(getattr(value, f.name)) for f in fields(value) if f.init}
    if isinstance(value, np.ndarray):
        return _array_record(value)
    if isinstance(value, tuple | list):
        return [to_record(item) for item in value]
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, np.generic):
        value = value.item()
    return str(value) if isinstance(value, float) and math.isinf(value) else value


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


def from_record(hint: Any, record: Any, where: str, shared: Mapping[str, Any] = {}) -> Any:
    """The value of type `hint`. `shared` fills in fields that a dataclass's record leaves out."""
    if get_origin(hint) in (Union, UnionType):
        kinds = [kind for kind in get_args(hint) if kind is not NoneType]
        kind = type(record) if type(record) in kinds else kinds[0]
        return None if record is None else from_record(kind, record, where, shared)
    if isinstance(hint, type) and is_dataclass(hint):
        return _instance(hint, record, where, shared)
    if get_origin(hint) is tuple:
        return _tuple(get_args(hint), record, where)
    if hint == Complexes:
        return _complexes(record, where)
    if hint in _ARRAYS:
        return _array(*_ARRAYS[hint], record, where)
    if hint is bytes:
        try:
            return base64.b64decode(_scalar(str, record, where), validate=True)
        except ValueError:
            raise InputError(f"{where} is not valid base64.") from None
    return _scalar(hint, record, where)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def _instance(kind: type, record: Any, where: str, shared: Mapping[str, Any]) -> Any:
    if not isinstance(record, dict):
        raise InputError(f"{where} must be an object.")
    known = {field.name: field for field in fields(kind) if field.init}
    values = dict(shared)
    for name, value in record.items():
        if name not in known:
            raise InputError(f"{where} has the unknown key {quoted(name)}.")
        values[name] = from_record(_hints(kind)[name], value, f"{where}.{name}")
    for name, field in known.items():
        if name not in values and field.default is field.default_factory is MISSING:
            raise InputError(f"{where}.{name} is missing.")
    try:
        return kind(**values)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    except (ValueError, TypeError, IndexError):
        raise InputError(f"{where} has an array of the wrong shape.") from None


def _tuple(hints: tuple[Any, ...], record: Any, where: str) -> tuple[Any, ...]:
    if not isinstance(record, list):
        raise InputError(f"{where} must be a list.")
    if hints[-1] is Ellipsis:
        hints = hints[:1] * len(record)
    if len(hints) != len(record):
        raise InputError(f"{where} must have {len(hints)} entries, not {len(record)}.")
    return tuple(from_record(hints[i], item, f"{where}[{i}]") for i, item in enumerate(record))


def _scalar(kind: type, record: Any, where: str) -> Any:
    if kind is float and record in tuple(_SPECIAL):
        return _SPECIAL[record]
    if kind is float and type(record) is int and abs(record) < 1e300:
        return float(record)
    if type(record) is not kind:
        raise InputError(f"{where} must be {_NAMES[kind]}, not {quoted(record)}.")
    return record


def _complexes(record: Any, where: str) -> Complexes:
    parts = record if isinstance(record, dict) else {}
    real, imag = (from_record(Floats, parts.get(key), f"{where}.{key}") for key in ("real", "imag"))
    if real.shape != imag.shape:
        raise InputError(f"The real and imaginary parts of {where} differ in shape.")
    return np.stack([real, imag], axis=-1).view(complex)[..., 0]


def _array(kind: type, dtype: type, record: Any, where: str) -> np.ndarray:
    try:
        if isinstance(record, dict) and "empty" in record:
            return np.empty(0, dtype).reshape(from_record(tuple[int, ...], record["empty"], where))
        if not isinstance(record, list):
            raise InputError(f"{where} must be a list.")
        cells = np.array(record, dtype=object)
        flat = cells.ravel().tolist()
        if set(map(type, flat)) - {kind}:
            flat = [_scalar(kind, cell, f"Each entry of {where}") for cell in flat]
        return np.array(flat, dtype).reshape(cells.shape)
    except InputError:
        raise
    except (ValueError, OverflowError):
        raise InputError(f"{where} is not a regular array of sensible numbers.") from None
