"""What all results share: numpy values, with the full digits kept behind them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import DIGITS
from ._errors import InputError

# For a scalar argument, each of these holds a numpy scalar.
Complexes: TypeAlias = NDArray[np.complex128]
Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """Values rounded to 64-bit floats. An error is that of the value before this rounding."""

    _digits: Mapping[str, NDArray[np.object_]] = field(repr=False)

    def as_text(self, name: str) -> Any:
        """The named value with all its digits: a string, or an array of them.

        ``float``, ``complex``, mpmath and this package all read these strings.
        """
        if name not in self._digits:
            known = ", ".join(self._digits)
            raise InputError(f"{name!r} has no digits beyond its float; these have: {known}")
        return self._digits[name].copy()[()]

    def as_mpmath(self, name: str) -> Any:
        """The named value with all its digits: an mpmath number, or an array of them.

        Set ``mpmath.mp.dps`` to 32 or more before you compute with it.
        """
        import mpmath

        def convert(text: str) -> Any:
            return mpmath.mpmathify(text)

        with mpmath.workdps(DIGITS):
            return np.frompyfunc(convert, 1, 1)(self.as_text(name))


def _text(value: Any) -> str:
    if value is None:
        return "nan"
    if not isinstance(value, dict):
        return str(value)
    real, imaginary = value["re"], value["im"]
    return f"{real}{'' if imaginary[0] == '-' else '+'}{imaginary}j"


class Columns:
    """Turns the native module's answers into arrays of one shape, and keeps their digits."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape
        self.digits: dict[str, NDArray[np.object_]] = {}

    def array(self, values: Sequence[Any], dtype: Any) -> Any:
        return np.array(values, dtype=dtype).reshape(self.shape)[()]

    def floats(self, values: Sequence[Any], missing: float = math.nan) -> Any:
        return self.array([missing if value is None else float(value) for value in values], float)

    def complexes(self, values: Sequence[Any]) -> Any:
        return self.array([complex(_text(value)) for value in values], complex)

    def precise(self, name: str, values: Sequence[Any], *, real: bool = False) -> Any:
        """An array of values whose full digits are kept under ``name``."""
        texts = [_text(value) for value in values]
        self.digits[name] = np.array(texts, dtype=object).reshape(self.shape)
        return self.floats(values) if real else self.complexes(values)


def column(rows: Sequence[Mapping[str, Any]], key: str) -> list[Any]:
    """One entry of each row, or None where it has none."""
    return [row.get(key) for row in rows]
