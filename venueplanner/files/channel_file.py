"""Channel snapshots: `.npz` files of three arrays, read without pickles."""

import math
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from venueplanner.core.atomic import replacing
from venueplanner.core.errors import InputError
from venueplanner.radio.channel import MAX_PATHS, Channel

# Each array, with the kinds of number that it may hold and the type that it is read as.
ARRAYS = {"gain": ("iufc", complex), "cos_aod": ("iuf", float), "cos_aoa": ("iuf", float)}


def write_channel(channel: Channel, path: str | Path) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **{name: getattr(channel, name) for name in ARRAYS})


def read_channel(path: str | Path) -> Channel:
    if not Path(path).is_file():
        raise InputError(f"Cannot read {path}: there is no such file.")
    try:
        with zipfile.ZipFile(path) as archive:
            arrays = {name: _read_array(archive, name) for name in ARRAYS}
        return Channel(**arrays)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except PermissionError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except (
        Exception
    ) as error:  # zipfile, zlib and numpy's header parser each have many of their own
        raise InputError(f"{path} is damaged, or is not an .npz channel snapshot.") from error


def _read_array(archive: zipfile.ZipFile, name: str) -> Any:
    if f"{name}.npy" not in archive.namelist():
        raise InputError(f"The array {name} is missing. A snapshot holds {', '.join(ARRAYS)}.")
    kinds, number = ARRAYS[name]
    with archive.open(f"{name}.npy") as file:
        # The header first, so that a small file cannot claim a great deal of memory.
        npy = np.lib.format
        old = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
        if dtype.kind not in kinds:
            raise InputError(f"{name} must hold {number.__name__} numbers, not {dtype}.")
        if math.prod(shape) > MAX_PATHS:
            raise InputError(f"{name} has more than the limit of {MAX_PATHS:,} paths.")
        file.seek(0)
        return npy.read_array(file, allow_pickle=False).astype(number)
