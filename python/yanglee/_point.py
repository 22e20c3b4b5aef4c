"""The free energy of a lattice model."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _arguments as arguments
from . import _native
from ._arguments import Lattice, Number, Numbers, Path
from ._errors import InputError
from ._results import Columns, Complexes, Floats, Integers, Result, column


@dataclass(frozen=True, eq=False, kw_only=True)
class Point(Result):
    """The result of :func:`point`, in the shape of its arguments. Errors are absolute."""

    free_energy: Complexes
    """−ln κ per spin."""
    error: Floats
    magnetization: Complexes
    magnetization_error: Floats
    correlation_length: Floats
    """Along a lattice axis, in bond lengths."""
    correlation_length_error: Floats
    spin_probabilities: Complexes | None
    """For a model file or face weights: a last axis holds the probability of each spin value."""
    probability_error: Floats | None
    bond_dim: Integers
    """The final size N of the corner matrices."""
    iterations: Integers


def point(
    lattice: Lattice | None = None,
    *,
    beta: Numbers | None = None,
    tau: Numbers | None = None,
    field: Numbers | None = None,
    model: Path | None = None,
    parameters: Mapping[str, Numbers] | None = None,
    weights: Numbers | None = None,
    spins: Numbers | None = None,
    digits: int | None = None,
    bond_dim: int | None = None,
    boundary: Literal["best", "free"] | Number = "best",
    method: Literal["fast", "plain"] = "fast",
    threads: int | None = None,
) -> Point:
    """Solves the Ising model, a model file, or an array of face weights.

    Args:
        lattice: The Ising model's lattice; triangular by default.
        beta: Its coupling. Give this or ``tau``.
        tau: Its reduced temperature, positive above T_c.
        field: Its field H, real or complex; 0 by default. Arrays of the temperature and the
            field broadcast together.
        model: A model file, instead of the Ising model.
        parameters: Values for the file's parameters. Arrays broadcast together.
        weights: Face weights, instead of either. Shape (q, q, q, q) is the square lattice, with
            the corners in cyclic order. Shape (q, q, q) is the triangular lattice.
        spins: The value of the spin at each index of ``weights``; 0 to q − 1 by default.
        digits: Decimal places of the free energy; to miss them is an error. By default the solver
            makes a best effort and reports the error that it reaches.
        bond_dim: Use this N, and report the error that it gives.
        boundary: The spins at infinity: a spin value, "free", or "best" for the state of lowest
            free energy.
        method: "plain" is the slow reference, with an eigensolver in each step.
        threads: All cores by default.

    Raises:
        InputError: An argument or the model file is at fault.
        ComputationError: A point has no trustworthy result. :func:`sweep` goes on past those.
    """
    ising = {"beta": beta, "tau": tau, "field": field}
    system: dict[str, Any]
    if weights is not None:
        arguments.refuse("with weights", model=model, parameters=parameters, **ising)
        shape: tuple[int, ...] = ()
        system = {"weights": _face_weights(weights, spins, lattice)}
    elif model is not None:
        arguments.refuse("with a model file", lattice=lattice, spins=spins, **ising)
        shape, points = arguments.broadcast(parameters or {})
        system = {"model": {"path": arguments.path("model", model), "points": points}}
    else:
        arguments.refuse("with the Ising model", parameters=parameters, spins=spins)
        values = arguments.temperature(beta, tau) | {"field": 0 if field is None else field}
        shape, points = arguments.broadcast(values)
        system = {"ising": {"lattice": lattice or "triangular", "points": points}}
    rows = arguments.call(
        _native.point,
        system=system,
        digits=arguments.whole("digits", digits),
        bond_dim=arguments.whole("bond_dim", bond_dim),
        boundary=arguments.text("boundary", boundary),
        method=method,
        threads=arguments.whole("threads", threads),
    )
    return _result(shape, rows)


def _face_weights(weights: Numbers, spins: Numbers | None, lattice: str | None) -> dict[str, Any]:
    array = arguments.as_objects("weights", weights)
    lattices = {3: "triangular", 4: "square"}
    if array.ndim not in lattices or len(set(array.shape)) != 1:
        raise InputError(f"weights must have shape (q, q, q) or (q, q, q, q), not {array.shape}")
    if lattice not in (None, lattices[array.ndim]):
        raise InputError(f"weights with {array.ndim} axes are not of the {lattice} lattice")
    if not 1 <= len(array) <= _native.MAX_SPINS:
        raise InputError(
            f"weights must have 1 to {_native.MAX_SPINS} spin values, not {len(array)}"
        )
    return {
        "spins": arguments.texts("spins", range(len(array)) if spins is None else spins),
        "corners": array.ndim,
        "values": arguments.texts("weights", array),
    }


def _result(shape: tuple[int, ...], rows: list[dict[str, Any]]) -> Point:
    columns = Columns(shape)
    probabilities = probability_error = None
    if rows and "spin_probabilities" in rows[0]:
        each = [value for row in rows for value in row["spin_probabilities"]]
        probabilities = Columns((*shape, -1)).complexes(each)
        probability_error = columns.floats(column(rows, "probability_error"))
    # JSON has no infinity, which a length and its error reach at a critical point.
    return Point(
        free_energy=columns.precise("free_energy", column(rows, "free_energy")),
        error=columns.floats(column(rows, "error")),
        magnetization=columns.complexes(column(rows, "magnetization")),
        magnetization_error=columns.floats(column(rows, "magnetization_error"), math.inf),
        correlation_length=columns.floats(column(rows, "correlation_length"), math.inf),
        correlation_length_error=columns.floats(column(rows, "correlation_length_error"), math.inf),
        spin_probabilities=probabilities,
        probability_error=probability_error,
        bond_dim=columns.array(column(rows, "bond_dim"), "int64"),
        iterations=columns.array(column(rows, "iterations"), "int64"),
        _digits=columns.digits,
    )
