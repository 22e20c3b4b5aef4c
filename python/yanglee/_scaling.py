"""The universal scaling functions of the Ising model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from . import _arguments as arguments
from . import _native
from ._arguments import Number, Numbers
from ._errors import InputError
from ._results import Columns, Complexes, Floats, Result, column


@dataclass(frozen=True, eq=False, kw_only=True)
class Phi(Result):
    """The result of :func:`phi`, in the shape of z."""

    z: Complexes
    phi: Complexes
    error: Floats
    """Absolute. It includes the distance from the scaling limit."""


@dataclass(frozen=True, eq=False, kw_only=True)
class G(Result):
    """The result of :func:`g`, in the shape of ξ."""

    g: Complexes
    error: Floats
    """Absolute. It includes the distance from the scaling limit."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Mass(Result):
    """The result of :func:`mass`, in the shape of its variable."""

    mass: Complexes
    error: Floats
    """Absolute. It includes the distance from the scaling limit."""


def _evaluate(
    function: object,
    points: list[str],
    tau: Number | None,
    digits: int | None,
    lattice: str,
    threads: int | None,
) -> Any:
    return arguments.call(
        _native.scaling_function,
        function=function,
        points=points,
        tau=arguments.optional_text("tau", tau),
        digits=arguments.whole("digits", digits),
        lattice=lattice,
        threads=arguments.whole("threads", threads),
    )


def phi(
    z: Numbers,
    *,
    tau: Number | None = None,
    digits: int | None = None,
    lattice: Literal["triangular", "square"] = "triangular",
    threads: int | None = None,
) -> Phi:
    """The scaling function Φ(z) = z² G(−i z^(−15/8)), extrapolated to τ = 0.

    Each point is solved by itself. For many points near the edge, :func:`sweep` is much faster.

    Args:
        z: Real or complex, off the cut 0 < z ≤ Z₀.
        tau: Alone: give the value at this temperature. With ``digits``: make it one of the
            temperatures of the extrapolation.
        digits: Decimal places; to miss them is an error. The default is 10.
        lattice: The lattice to compute on. The limit does not depend on it.
        threads: All cores by default.

    Raises:
        InputError: A z is on the cut or at the edge, or an argument is out of range.
        ComputationError: The digits were not reached.
    """
    points = arguments.texts("z", z)
    rows = _evaluate("phi", points, tau, digits, lattice, threads)
    columns = Columns(arguments.as_objects("z", z).shape)
    return Phi(
        z=columns.precise("z", column(rows, "at")),
        phi=columns.precise("phi", column(rows, "value")),
        error=columns.floats(column(rows, "error")),
        _digits=columns.digits,
    )


def g(
    xi: Numbers,
    *,
    phase: Literal["high", "low"] = "high",
    tau: Number | None = None,
    digits: int | None = None,
    lattice: Literal["triangular", "square"] = "triangular",
    threads: int | None = None,
) -> G:
    """The scaling function G(ξ), extrapolated to τ = 0.

    Args:
        xi: Above T_c, any value off the Yang-Lee cuts. Below T_c, real.
        phase: "high" is above T_c, and "low" below.

    The other arguments and the exceptions are those of :func:`phi`.
    """
    rows = _evaluate({"g": phase}, arguments.texts("xi", xi), tau, digits, lattice, threads)
    columns = Columns(arguments.as_objects("xi", xi).shape)
    return G(
        g=columns.precise("g", column(rows, "value")),
        error=columns.floats(column(rows, "error")),
        _digits=columns.digits,
    )


def mass(
    xi: Numbers | None = None,
    *,
    phase: Literal["high", "low"] | None = None,
    z: Numbers | None = None,
    eta: Numbers | None = None,
    particle: int = 1,
    tau: Number | None = None,
    digits: int | None = None,
    lattice: Literal["triangular", "square"] = "triangular",
    threads: int | None = None,
) -> Mass:
    """The mass M of a particle of the Ising field theory, extrapolated to τ = 0.

    Give one of ``xi``, ``z`` and ``eta``.

    Args:
        xi: Give M/|m|. Above T_c, any value off the Yang-Lee cuts. Below T_c, real.
        phase: With ``xi``: "high", the default, is above T_c, and "low" below.
        z: Give M/(ih)^(8/15). Real or complex, off the cut 0 < z ≤ Z₀.
        eta: Give M/h^(8/15). Real, and positive below T_c.
        particle: 1 is the lightest.
        digits: Decimal places; to miss them is an error. The default is 8.

    The other arguments are those of :func:`phi`.

    Raises:
        InputError: A point is on the cut or at the edge, or an argument is out of range.
        ComputationError: The digits were not reached, or there is no such particle.
    """
    given = [(name, at) for name, at in {"xi": xi, "z": z, "eta": eta}.items() if at is not None]
    if len(given) != 1:
        raise InputError("give one of xi, z and eta")
    [(variable, at)] = given
    if phase is not None and variable != "xi":
        raise InputError(f"phase goes with xi, not with {variable}")
    function = {
        "variable": variable,
        "phase": "high" if phase is None else phase,
        "particle": arguments.whole("particle", particle),
    }
    points = arguments.texts(variable, at)
    rows = _evaluate({"mass": function}, points, tau, digits, lattice, threads)
    columns = Columns(arguments.as_objects(variable, at).shape)
    return Mass(
        mass=columns.precise("mass", column(rows, "value")),
        error=columns.floats(column(rows, "error")),
        _digits=columns.digits,
    )
