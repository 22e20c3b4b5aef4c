"""What all results share: numpy values, with the full digits kept behind them."""

from __future__ import annotations

import importlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import DIGITS
from ._errors import InputError
from ._table import Table

# For a scalar argument, each of these holds a numpy scalar.
Complexes: TypeAlias = NDArray[np.complex128]
Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

ROWS_AT_EACH_END = 5
"""A long table shows this many of its first and of its last rows."""
LABELS = {"bond_dim": "bond dimension"}


def optional_module(name: str, *, extra: str) -> Any:
    """Imports a package that only one of our extras installs."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f'this needs {name}: pip install "yanglee[{extra}]"') from error


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """Values rounded to 64-bit floats. An error is that of the value before this rounding."""

    _digits: Mapping[str, NDArray[np.object_]] = field(repr=False)

    def __init_subclass__(cls) -> None:
        # `dataclass` writes a `__repr__` for each class that has none of its own.
        cls.__repr__ = Result._as_tables  # type: ignore[method-assign, assignment]

    def _as_tables(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables())

    def _columns(self) -> dict[str, Any]:
        """The values by name. An error is called ``NAME_error``, or ``error`` after its value."""
        named = {field.name: getattr(self, field.name) for field in fields(self) if field.repr}
        return {name: value for name, value in named.items() if value is not None}

    def _tables(self) -> list[Table]:
        """The values as the command line writes them: a row for each, or a row for each point."""
        columns = self._columns()
        names, shape = list(columns), np.shape(columns["error"])
        error_of = {name: f"{name}_error" for name in names if f"{name}_error" in columns}
        error_of[names[names.index("error") - 1]] = "error"
        if "probability_error" in columns:
            error_of |= {name: "probability_error" for name in names if "probabilities" in name}
        shown = [n for n in names if n not in error_of.values() and not _is_blank(columns[n])]
        labels = [LABELS.get(name, name.replace("_", " ")) for name in shown]

        def row(place: tuple[Any, ...]) -> list[str]:
            def cell(name: str) -> str:
                if name not in error_of:
                    return ", ".join(map(_plain, np.ravel(np.asarray(columns[name])[place])))
                values = np.ravel(np.asarray(self._digits.get(name, columns[name]))[place])
                error = float(np.asarray(columns[error_of[name]])[place])
                # NaN fills the sublattices that a point lacks.
                return ", ".join(with_error(value, error) for value in values if value == value)

            return [cell(name) for name in shown]

        if not shape:
            return [Table(list(zip(labels, row(()), strict=True)))]
        size = math.prod(shape)
        ends = {*range(size)[:ROWS_AT_EACH_END], *range(size)[-ROWS_AT_EACH_END:]}
        places = [np.unravel_index(flat, shape) for flat in sorted(ends)]
        rows = [[",".join(map(str, place)), *row(place)] for place in places]
        if len(ends) < size:
            rows.insert(ROWS_AT_EACH_END, ["…"] * (1 + len(shown)))
        return [Table(rows, header=["", *labels])]

    def as_text(self, name: str) -> Any:
        """The named value with all its digits: a string, or an array of them.

        ``float``, ``complex``, mpmath and this package all read these strings.
        """
        if name not in self._digits:
            known = ", ".join(self._digits) or "none"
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


def with_error(value: Any, error: float) -> str:
    """A number with its error in the last digits, or nothing for a point with no result."""
    return "" if math.isnan(error) else _native.with_error(str(value), error)


def _plain(value: Any) -> str:
    if isinstance(value, complex):
        return f"{value.real if value.imag == 0 else value:.10g}".replace("j", "i")
    return str(value)


def _is_blank(values: Any) -> bool:
    array = np.asarray(values)
    return array.size > 0 and bool(
        np.all(array == "" if array.dtype.kind == "U" else array != array)
    )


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

    def tables(self, tables: Sequence[Sequence[Sequence[Any]] | None]) -> Any:
        """Two more axes for a table at each place. NaN fills the rows that a table lacks."""
        rows = [row for table in tables for row in table or ()]
        size = max((len(table or ()) for table in tables), default=0), len(rows[0]) if rows else 0
        array = np.full((len(tables), *size), complex(math.nan, math.nan))
        for place, table in enumerate(tables):
            for index, row in enumerate(table or ()):
                array[place, index] = [complex(_text(value)) for value in row]
        return array.reshape(np.empty(len(tables)).reshape(self.shape).shape + size)

    def precise(self, name: str, values: Sequence[Any], *, real: bool = False) -> Any:
        """An array of values whose full digits are kept under ``name``."""
        texts = [_text(value) for value in values]
        self.digits[name] = np.array(texts, dtype=object).reshape(self.shape)
        return self.floats(values) if real else self.complexes(values)


def column(rows: Sequence[Mapping[str, Any]], key: str) -> list[Any]:
    """One entry of each row, or None where it has none."""
    return [row.get(key) for row in rows]
