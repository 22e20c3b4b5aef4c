"""Arguments on their way to the native module, which reads decimal text in full precision."""

from __future__ import annotations

import json
import math
import numbers
import os
from collections.abc import Callable, Mapping, Sequence
from decimal import Context, Decimal
from typing import Any, Literal, SupportsComplex, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError

Number: TypeAlias = complex | str | SupportsFloat | SupportsComplex
"""A Python, numpy or mpmath number, a Fraction, a Decimal, or text such as ``"2.5+0.1i"``.

The text of a model's parameter may be a formula, such as ``"ln(5)"``."""
Numbers: TypeAlias = Number | ArrayLike | Sequence[object]
"""A number, or an array or nested list of numbers."""
Path: TypeAlias = str | os.PathLike[str]
Lattice: TypeAlias = Literal["triangular", "square", "honeycomb"]
Boundary: TypeAlias = Number
"""A spin value, "best", "free", a cell such as "cell:2x2", or a start such as "pattern:01/10"."""

DIGITS = 36
"""More digits than a double-double holds."""


def _real_text(value: Any) -> str:
    if hasattr(value, "_mpf_"):
        import mpmath

        return str(mpmath.nstr(value, DIGITS))
    if isinstance(value, numbers.Rational):
        ratio = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return str(Context(prec=DIGITS).divide(*ratio))
    # The shortest decimal of a float: 0.1 means one tenth, as on the command line.
    return str(value)


def text(name: str, value: Any) -> str:
    """One number as decimal text. ``name`` is the argument that it came from."""
    if isinstance(value, np.ndarray | np.bool_) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str):
        return value
    if not isinstance(value, numbers.Complex | Decimal):
        raise InputError(f"{name} must be a number, not {type(value).__name__}")
    number: Any = value
    if not all(part == part and abs(part) < math.inf for part in (number.real, number.imag)):
        raise InputError(f"{name} must be finite, not {value}")
    if number.imag == 0:
        return _real_text(number.real)
    imaginary = _real_text(number.imag)
    return f"{_real_text(number.real)}{'' if imaginary[0] == '-' else '+'}{imaginary}i"


def as_objects(name: str, values: Any) -> NDArray[Any]:
    """An array of the values. A list that mixes floats, text and mpmath loses no digit."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries: leave them out")
    has_dtype = hasattr(values, "dtype")
    return np.asarray(values) if has_dtype else np.asarray(values, dtype=object)


def texts(name: str, values: Any) -> list[str]:
    """The numbers of an array of any shape as text, in row-major order."""
    array = as_objects(name, values)
    if array.size > _native.MAX_POINTS:
        raise InputError(f"{name} has {array.size} entries, and the limit is {_native.MAX_POINTS}")
    return [text(name, value) for value in array.flat]


def optional_text(name: str, value: Any) -> str | None:
    """As :func:`text`, for an argument that may be absent."""
    return None if value is None else text(name, value)


def broadcast(arguments: Mapping[str, Any]) -> tuple[tuple[int, ...], list[dict[str, str]]]:
    """The common shape of the arguments, and their values at each place in it."""
    arrays = {name: as_objects(name, values) for name, values in arguments.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not broadcast together: {shapes}") from None
    columns = {name: texts(name, np.broadcast_to(array, shape)) for name, array in arrays.items()}
    places = range(math.prod(shape))
    return shape, [{name: column[i] for name, column in columns.items()} for i in places]


def whole(name: str, value: Any) -> int | None:
    """A count such as ``digits``, which may be absent or a numpy integer."""
    if value is None:
        return None
    if not isinstance(value, numbers.Integral) or not 0 <= int(value) < 2**31:
        raise InputError(f"{name} must be a whole number from 0 to 2³¹ − 1, not {value!r}")
    return int(value)


def path(name: str, value: Any) -> str:
    """A path as text."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be a path, not {type(value).__name__}")
    return os.fsdecode(value)


def refuse(reason: str, **arguments: object) -> None:
    """Refuses those of the arguments that were given, since they would be ignored."""
    given = [name for name, value in arguments.items() if value is not None]
    if given:
        raise InputError(f"{' and '.join(given)} cannot be used {reason}")


def couplings(lattice: str | None, values: Any) -> dict[str, Any]:
    """The Ising model's couplings under the names of its parameters."""
    if values is None:
        return {}
    wanted = 2 if lattice == "square" else 3
    if isinstance(values, str) or not np.iterable(values) or len(list(values)) != wanted:
        raise InputError(
            f"couplings must have {wanted} entries on the {lattice or 'triangular'} lattice, "
            "one for each direction"
        )
    return {f"k{number}": value for number, value in enumerate(values, 1)}


def system(
    lattice: str | None,
    model: Path | None,
    parameters: Mapping[str, Any] | None,
    varied: str | None = None,
    **ising: Any,
) -> tuple[dict[str, str], dict[str, Any]]:
    """A model file or the Ising model for the native module, and the values of its parameters."""
    if model is not None:
        refuse("with a model file", lattice=lattice, **ising)
        return {"model": path("model", model)}, dict(parameters or {})
    refuse("with the Ising model", parameters=parameters)
    values = {name: value for name, value in ising.items() if value is not None}
    if len({*values, varied} & {"beta", "tau", "couplings"}) != 1:
        raise InputError("give the temperature as either beta or tau, or else give couplings")
    each = couplings(lattice, values.pop("couplings", None))
    return {"lattice": lattice or "triangular"}, values | each


def call(function: Callable[[str], str], /, **request: object) -> Any:
    """Sends a request to the native module, and reads its answer."""
    try:
        written = json.dumps(request)
    except TypeError as error:
        raise InputError(f"an argument has the wrong type: {error}") from None
    return json.loads(function(written))
