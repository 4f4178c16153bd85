"""Stern's diatomic sequence and binary signed-digit representations for SQLite."""

from __future__ import annotations

import decimal
import operator
import sqlite3
import sys
from pathlib import Path
from typing import SupportsIndex, overload

__all__ = ["from_sql", "load", "loadable_path", "to_sql"]

# Python's own conversions take quadratic time, and may be limited to as few as 640 digits.
_SHORT_DIGITS = 600
_SHORT_BITS = 2000
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)


def loadable_path() -> str:
    """The extension's file, for a driver that loads it some other way."""
    return str(Path(__file__).with_name("stern.dylib" if sys.platform == "darwin" else "stern.so"))


def load(db: sqlite3.Connection) -> None:
    """Gives the connection all of stern's functions, and leaves extension loading off."""
    if not hasattr(db, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            f"{sys.executable} cannot load SQLite extensions. Use a Python that can, such as "
            "Debian's, Homebrew's or conda's, or build one with "
            "--enable-loadable-sqlite-extensions.")
    db.enable_load_extension(True)
    try:
        db.load_extension(loadable_path())
    finally:
        db.enable_load_extension(False)


def to_sql(n: SupportsIndex) -> int | str:
    """An integer of any size as a parameter, in the form that stern's own results have."""
    value = operator.index(n)
    return value if -2**63 <= value < 2**63 else str(_to_decimal(value))


@overload
def from_sql(value: int | str) -> int: ...
@overload
def from_sql(value: None) -> None: ...


def from_sql(value: int | str | None) -> int | None:
    """A result of any size as an int. A float is a TypeError, since it may have been rounded."""
    if not isinstance(value, str):
        return None if value is None else operator.index(value)
    digits = value[1:] if value.startswith("-") else value
    if not (digits.isascii() and digits.isdigit()):
        raise ValueError(f"not a plain decimal integer: {value[:40]!r}")
    return _from_digits(digits) if len(digits) == len(value) else -_from_digits(digits)


def _to_decimal(n: int) -> decimal.Decimal:
    if n.bit_length() <= _SHORT_BITS:
        return decimal.Decimal(n)
    half = n.bit_length() // 2
    return _EXACT.fma(_to_decimal(n >> half), _EXACT.power(2, half),
                      _to_decimal(n & (1 << half) - 1))


def _from_digits(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _from_digits(digits[:-half]) * scale + _from_digits(digits[-half:])
