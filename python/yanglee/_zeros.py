"""The density of the Ising model's Yang-Lee zeros."""

from __future__ import annotations

from dataclasses import dataclass

from . import _arguments as arguments
from . import _native
from ._arguments import Lattice, Numbers
from ._errors import InputError
from ._results import Columns, Floats, Integers, Result, column


@dataclass(frozen=True, eq=False, kw_only=True)
class Zeros(Result):
    """The result of :func:`zeros`, in the shape of its arguments. In the gap the values are 0."""

    density: Floats
    """Its integral over |θ| ≤ π/2 is 1."""
    error: Floats
    """Absolute."""
    fraction: Floats
    """The share of the zeros that are nearer to H = 0: the integral from −θ to θ."""
    fraction_error: Floats
    bond_dim: Integers
    """The size N of the corner matrices, or 0 if no solver was needed."""


def zeros(
    lattice: Lattice = "triangular",
    *,
    beta: Numbers | None = None,
    tau: Numbers | None = None,
    theta: Numbers,
    digits: int | None = None,
    threads: int | None = None,
) -> Zeros:
    """The density of the Yang-Lee zeros of the Ising model at H = iθ, at any temperature.

    Args:
        lattice: The lattice.
        beta: The coupling, real and positive. Give this or ``tau``.
        tau: The reduced temperature: positive above T_c, negative below.
        theta: Real. The density is even, and has the period π. Arrays broadcast together.
        digits: Decimal places; to miss them is an error. By default the aim is 10, and the result
            has the error that a moderate effort reaches.
        threads: All cores by default.

    Raises:
        InputError: An argument is out of range.
        ComputationError: The digits were not reached, or a θ is too near the edge.
    """
    if (beta is None) == (tau is None):
        raise InputError("give the temperature as either beta or tau")
    name, temperature = ("beta", beta) if tau is None else ("tau", tau)
    shape, points = arguments.broadcast({name: temperature, "theta": theta})
    rows = arguments.call(
        _native.zeros,
        lattice=lattice,
        is_tau=tau is not None,
        points=[(point[name], point["theta"]) for point in points],
        digits=arguments.whole("digits", digits),
        threads=arguments.whole("threads", threads),
    )
    columns = Columns(shape)
    return Zeros(
        density=columns.precise("density", column(rows, "density"), real=True),
        error=columns.floats(column(rows, "error")),
        fraction=columns.precise("fraction", column(rows, "fraction"), real=True),
        fraction_error=columns.floats(column(rows, "fraction_error")),
        bond_dim=columns.array(column(rows, "bond_dim"), "int64"),
        _digits=columns.digits,
    )
