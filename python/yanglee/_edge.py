"""The edge singularity of a lattice model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _arguments as arguments
from . import _native
from ._arguments import Lattice, Number, Numbers, Path
from ._errors import InputError
from ._results import Columns, Complexes, Floats, Integers, Result, column


@dataclass(frozen=True, eq=False, kw_only=True)
class Edge(Result):
    """The result of :func:`edge`, in the shape of its arguments."""

    location: Complexes
    """The parameter at the edge. For the Ising model it is the field H = iθ."""
    theta: Floats
    """θ, for the Ising model; NaN for a model file."""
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
    model: Path | None = None,
    along: str | None = None,
    start: Number | None = None,
    toward: Number | None = None,
    parameters: Mapping[str, Numbers] | None = None,
    boundary: Literal["best", "free"] | Number | None = None,
    digits: int | None = None,
    threads: int | None = None,
) -> Edge:
    """Finds the Yang-Lee edge of the Ising model, or of a model file along one parameter.

    Args:
        lattice: The Ising model's lattice; triangular by default.
        beta: Its coupling, below β_c. Give this or ``tau``, as a number or an array.
        tau: Its reduced temperature, which must be positive.
        model: A model file, instead of the Ising model.
        along: The parameter that moves.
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
    system: dict[str, Any]
    if model is None:
        arguments.refuse("with the Ising model", parameters=parameters, boundary=boundary, **line)
        shape, points = arguments.broadcast(arguments.temperature(beta, tau))
        system = {"ising": {"lattice": lattice or "triangular", "points": points}}
    else:
        arguments.refuse("with a model file", lattice=lattice, beta=beta, tau=tau)
        if any(value is None for value in line.values()):
            raise InputError("a model file needs along, start and toward")
        if along in (parameters or {}):
            raise InputError(f"{along} cannot be in parameters, since the search moves it")
        shape, points = arguments.broadcast(parameters or {})
        line["boundary"] = "best" if boundary is None else boundary
        texts = {name: arguments.text(name, value) for name, value in line.items()}
        system = {"model": {"path": arguments.path("model", model), "points": points, **texts}}
    rows = arguments.call(
        _native.edge,
        system=system,
        digits=arguments.whole("digits", digits),
        threads=arguments.whole("threads", threads),
    )
    columns = Columns(shape)
    locations = [row.get("location") or {"re": "0", "im": row["theta"]} for row in rows]
    return Edge(
        location=columns.precise("location", locations),
        theta=columns.precise("theta", column(rows, "theta"), real=True),
        error=columns.floats(column(rows, "error")),
        bond_dim=columns.array(column(rows, "bond_dim"), "int64"),
        iterations=columns.array(column(rows, "iterations"), "int64"),
        _digits=columns.digits,
    )
