"""The binary's own conversions, called through ctypes. ext/codec.c has their contract.

Each call gets a buffer of its own, so threads, forks and signal handlers share nothing.
"""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any, Callable, NamedTuple

ROOM = 256  # as in codec.c

_FOLDER = Path(__file__).resolve().parent


def loadable_path() -> str:
    """The extension's file, for any program that loads SQLite extensions."""
    for path in (_FOLDER / "algt.dll", _FOLDER / "algt.dylib"):
        if path.exists():
            return str(path)
    return str(_FOLDER / "algt.so")


class Conversions(NamedTuple):
    new_room: Callable[[], Any]
    decimal_of_blob: Callable[[Any, bytes, int, int], int]
    blob_of_text: Callable[[Any, bytes, int], int]


@lru_cache(maxsize=None)
def conversions() -> Conversions:
    """Where the binary cannot load, these decline every value."""
    try:
        import ctypes

        # A PyDLL keeps Python's lock, which takes longer to hand over than a call takes.
        library = ctypes.PyDLL(loadable_path())
        return Conversions(ctypes.c_char * ROOM, library.algt_decimal_of_blob,
                           library.algt_blob_of_text)
    except (AttributeError, ImportError, OSError):
        return Conversions(bytes, lambda *_: 0, lambda *_: 0)
