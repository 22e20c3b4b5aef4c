"""The scaling function from the stored table, at the speed of numpy."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _native
from ._arguments import Numbers
from ._errors import ComputationError, InputError
from ._results import Floats, Result


@dataclass(frozen=True, eq=False, kw_only=True)
class State(Result):
    """The result of :func:`equation_of_state`, in the common shape of m and h."""

    free_energy: Floats
    """The singular part, F = m² ln m²/8π + m² G(ξ)."""
    error: Floats
    magnetization: Floats
    """−∂F/∂h"""
    magnetization_error: Floats
    susceptibility: Floats
    """−∂²F/∂h²"""
    susceptibility_error: Floats


def _complexes(name: str, values: Numbers) -> NDArray[np.complex128]:
    array = arguments.as_objects(name, values)
    if array.dtype.kind in "iufc":
        return array.astype(np.complex128)
    texts = arguments.texts(name, array)
    try:
        numbers = [complex(text.replace(" ", "").replace("i", "j")) for text in texts]
    except ValueError:
        raise InputError(f"{name} holds text that is not a number") from None
    return np.array(numbers, dtype=np.complex128).reshape(array.shape)


def _columns(function: Callable[[bytes], bytes], at: NDArray[np.complex128], count: int) -> Any:
    """The native module's ``count`` numbers for each point, along the first axis."""
    rows = np.frombuffer(function(at.tobytes())).reshape(*at.shape, count)
    return np.moveaxis(rows, -1, 0).copy()


def look_up(
    function: object, variable: str, at: Numbers, side: str | None, digits: int | None
) -> dict[str, Any]:
    """The argument under its name, the ``value``, its derivatives and their errors."""
    points = _complexes(variable, at)
    request = json.dumps({"function": function, "side": side}, default=str)
    found = _columns(partial(_native.look_up, request), points, 9)
    places, worst = arguments.whole("digits", digits), np.max(found[6], initial=0)
    if places is not None and worst > 0.5 * 10.0**-places:
        raise ComputationError(
            f"the table has an error of {worst:.1e}: {places} digits need the solver"
        )
    return {
        variable: points[()],
        "value": found[0] + 1j * found[1],
        "error": found[6],
        "derivative": found[2] + 1j * found[3],
        "derivative_error": found[7],
        "second_derivative": found[4] + 1j * found[5],
        "second_derivative_error": found[8],
    }


def equation_of_state(m: Numbers, h: Numbers) -> State:
    """The universal free energy, magnetization and susceptibility, from the stored table.

    Args:
        m: The mass of the field theory, real, and positive below T_c.
        h: Its field, real. Below T_c, 0 means +0.

    Raises:
        InputError: A value is not real and finite, or m = h = 0.
    """
    masses, fields = _complexes("m", m), _complexes("h", h)
    if masses.imag.any() or fields.imag.any():
        raise InputError("m and h must be real")
    try:
        pairs = np.stack(np.broadcast_arrays(masses.real, fields.real), axis=-1)
    except ValueError:
        raise InputError(f"the shapes {masses.shape} and {fields.shape} do not broadcast") from None
    found = _columns(_native.equation_of_state, pairs.view(np.complex128)[..., 0], 6)
    return State(
        free_energy=found[0],
        error=found[1],
        magnetization=found[2],
        magnetization_error=found[3],
        susceptibility=found[4],
        susceptibility_error=found[5],
        _digits={},
    )
