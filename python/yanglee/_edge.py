"""The edge singularity of a lattice model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _native
from ._arguments import Boundary, Lattice, Number, Numbers, Path
from ._errors import InputError
from ._results import Columns, Complexes, Floats, Integers, Result, column


@dataclass(frozen=True, eq=False, kw_only=True)
class Edge(Result):
    """The result of :func:`edge`, in the shape of its arguments."""

    location: Complexes
    """The parameter at the edge. Without ``along`` it is the field H = iθ."""
    theta: Floats
    """θ, or NaN if the search went ``along`` a parameter."""
    error: Floats
    """Absolute."""
    bond_dim: Integers
    """The largest size N of the corner matrices."""
    iterations: Integers

    def _columns(self) -> dict[str, Any]:
        columns = super()._columns()
        del columns["theta" if np.isnan(self.theta).any() else "location"]
        return columns


def edge(
    lattice: Lattice | None = None,
    *,
    beta: Numbers | None = None,
    tau: Numbers | None = None,
    couplings: Sequence[Numbers] | NDArray[Any] | None = None,
    field: Numbers | None = None,
    staggered_field: Numbers | None = None,
    model: Path | None = None,
    along: str | None = None,
    start: Number | None = None,
    toward: Number | None = None,
    parameters: Mapping[str, Numbers] | None = None,
    boundary: Boundary | None = None,
    digits: int | None = None,
    threads: int | None = None,
) -> Edge:
    """Finds the Yang-Lee edge of the Ising model in H = iθ, or of any model along one parameter.

    Args:
        lattice: The Ising model's lattice; triangular by default.
        beta: Its coupling, below β_c. Give this, ``tau`` or ``couplings``, as numbers or arrays.
        tau: Its reduced temperature, which must be positive.
        couplings: Its coupling in each direction, as for :func:`point`.
        field: Its field, if the search moves another parameter.
        staggered_field: As for :func:`point`.
        model: A model file, instead of the Ising model.
        along: The parameter that moves. A model file needs it.
        start: Its value where the search starts. The free energy must be analytic there.
        toward: A value past the edge. The search follows the straight line to it.
        parameters: Values for the file's other parameters. Arrays broadcast together.
        boundary: The spins at infinity at the start, as for :func:`point`.
        digits: Decimal places; to miss them is an error. By default the search makes a moderate
            effort and reports the error that it reaches.
        threads: All cores by default.

    Raises:
        InputError: An argument or the model file is at fault.
        ComputationError: No edge was found, or the digits were not reached.
    """
    line = {"along": along, "start": start, "toward": toward}
    given = [value is not None for value in line.values()]
    if not all(given) and (any(given) or model is not None or field is not None):
        raise InputError("a path needs along, start and toward; a model file or a field needs one")
    ising = {"beta": beta, "tau": tau, "couplings": couplings}
    source, values = arguments.system(
        lattice, model, parameters, along, field=field, staggered_field=staggered_field, **ising
    )
    # One of a list of couplings cannot be left out.
    if along in values and along not in arguments.couplings(lattice, couplings):
        raise InputError(f"{along} cannot be given a value, since the search moves it")
    shape, points = arguments.broadcast(values)
    rows = arguments.call(
        _native.edge,
        source=source,
        points=points,
        line={name: arguments.text(name, value) for name, value in line.items()} if along else None,
        boundary=arguments.text("boundary", "best" if boundary is None else boundary),
        digits=arguments.whole("digits", digits),
        threads=arguments.whole("threads", threads),
    )
    columns = Columns(shape)
    locations = column(rows, "location")
    thetas = [None if along else location["im"] for location in locations]
    return Edge(
        location=columns.precise("location", locations),
        theta=columns.precise("theta", thetas, real=True),
        error=columns.floats(column(rows, "error")),
        bond_dim=columns.array(column(rows, "bond_dim"), "int64"),
        iterations=columns.array(column(rows, "iterations"), "int64"),
        _digits=columns.digits,
    )
