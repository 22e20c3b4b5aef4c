"""The universal scaling functions of the Ising model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _native
from ._arguments import Number, Numbers
from ._errors import InputError
from ._results import Columns, Complexes, Floats, Result, column
from ._universal import look_up

Side: TypeAlias = Literal["above", "below", "right", "left"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Phi(Result):
    """The result of :func:`phi`, in the shape of its variable."""

    z: Complexes
    """None if η was given."""
    eta: Complexes | None = None
    phi: Complexes
    error: Floats
    """Absolute. It includes the distance from the scaling limit."""
    regular: Complexes | None = None
    """Φ + η² ln η²/8π, if η was given."""
    regular_error: Floats | None = None
    derivative: Complexes | None = None
    """By the argument, from the table only."""
    derivative_error: Floats | None = None
    second_derivative: Complexes | None = None
    second_derivative_error: Floats | None = None
    source: NDArray[np.str_] | None = None
    """Each is "table" or "solver". Beside an edge the table may answer unasked."""


@dataclass(frozen=True, eq=False, kw_only=True)
class G(Result):
    """The result of :func:`g`, in the shape of ξ."""

    g: Complexes
    error: Floats
    """Absolute. It includes the distance from the scaling limit."""
    derivative: Complexes | None = None
    """By the argument, from the table only."""
    derivative_error: Floats | None = None
    second_derivative: Complexes | None = None
    second_derivative_error: Floats | None = None
    source: NDArray[np.str_] | None = None
    """Each is "table" or "solver". Beside an edge the table may answer unasked."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Mass(Result):
    """The result of :func:`mass`, in the shape of its variable."""

    mass: Complexes
    error: Floats
    """Absolute. It includes the distance from the scaling limit."""


def _solve(quantity: object, variable: str, at: Numbers, **options: Any) -> tuple[Any, Columns]:
    rows = arguments.call(
        _native.scaling_function,
        quantity=quantity,
        points=arguments.texts(variable, at),
        tau=arguments.optional_text("tau", options["tau"]),
        digits=arguments.whole("digits", options["digits"]),
        lattice=options["lattice"],
        threads=arguments.whole("threads", options["threads"]),
        side=options.get("side"),
        turn_shift=arguments.optional_text("turn_shift", options.get("turn_shift")),
    )
    return rows, Columns(arguments.as_objects(variable, at).shape)


def _evaluate(
    function: object, names: tuple[str, str], at: Numbers, table: bool, **options: Any
) -> dict[str, Any]:
    """The fields of a result. ``names`` are those of the variable and of the value."""
    variable, name = names
    if table:
        lattice = None if options["lattice"] == "triangular" else options["lattice"]
        unused = {"tau": options["tau"], "lattice": lattice, "turn_shift": options["turn_shift"]}
        arguments.refuse("with the table", **unused)
        found = look_up(function, variable, at, options["side"], options["digits"])
        if variable == "eta":
            regular = look_up("regular", variable, at, options["side"], None)
            found |= {"regular": regular["value"], "regular_error": regular["error"]}
        found["source"] = np.full(np.shape(found["error"]), "table")[()]
        return {name: found.pop("value"), "_digits": {}} | found
    rows, columns = _solve({"function": function}, variable, at, **options)
    found = {
        variable: columns.precise(variable, column(rows, "at")),
        name: columns.precise(name, column(rows, "value")),
        "error": columns.floats(column(rows, "error")),
        "source": columns.array(column(rows, "source"), str),
        "_digits": columns.digits,
    }
    if variable == "eta":
        regular_part = columns.precise("regular", column(rows, "regular"))
        found |= {"regular": regular_part, "regular_error": found["error"]}
    return found


def phi(
    z: Numbers | None = None,
    *,
    eta: Numbers | None = None,
    side: Side | None = None,
    table: bool = False,
    tau: Number | None = None,
    digits: int | None = None,
    lattice: Literal["triangular", "square"] = "triangular",
    turn_shift: Number | None = None,
    threads: int | None = None,
) -> Phi:
    """The scaling function Φ(z) = z² G(−i z^(−15/8)), or Φ(η) of Eq. (18), in the limit τ → 0.

    Give one of ``z`` and ``eta``. Without the table, each point is solved by itself.

    Args:
        z: Real or complex. On the cut 0 < z < Z₀ it needs a ``side``.
        eta: m/h^(8/15), real or complex, and positive below T_c.
        side: On a cut along an axis, the side to come from.
        table: Give 11 digits and two derivatives from the stored table, in about a microsecond.
        tau: Alone: give the value at this temperature. With ``digits``: make it one of the
            temperatures of the extrapolation.
        digits: Decimal places; to miss them is an error. The solver's default is 10.
        lattice: The lattice to compute on. The limit does not depend on it.
        turn_shift: From −1 to 1: moves the phase of the complex τ. Nor does it depend on this.
        threads: All cores by default.

    Raises:
        InputError: A point is on a cut or at the edge, or an argument is out of range.
        ComputationError: The digits were not reached.
    """
    variable, at = ("z", z) if eta is None else ("eta", eta)
    if at is None or (eta is not None and z is not None):
        raise InputError("give one of z and eta")
    options = {"tau": tau, "digits": digits, "lattice": lattice, "threads": threads}
    options |= {"side": side, "turn_shift": turn_shift}
    found = _evaluate(f"phi_of_{variable}", (variable, "phi"), at, table, **options)
    found.setdefault("z", None)
    return Phi(**found)


def g(
    xi: Numbers,
    *,
    phase: Literal["high", "low"] = "high",
    metastable: bool = False,
    side: Side | None = None,
    table: bool = False,
    tau: Number | None = None,
    digits: int | None = None,
    lattice: Literal["triangular", "square"] = "triangular",
    turn_shift: Number | None = None,
    threads: int | None = None,
) -> G:
    """The scaling function G(ξ), in the limit τ → 0.

    Args:
        xi: Real or complex. On the cuts along the imaginary axis it needs a ``side``.
        phase: "high" is above T_c, and "low" below.
        metastable: Below T_c, continue from ξ > 0 up to the Langer cut. A negative ξ has
            arg ξ = +π.

    The other arguments and the exceptions are those of :func:`phi`.
    """
    if metastable and phase != "low":
        raise InputError('metastable needs phase="low"')
    options = {"tau": tau, "digits": digits, "lattice": lattice, "threads": threads}
    options |= {"side": side, "turn_shift": turn_shift}
    found = _evaluate(
        "metastable" if metastable else {"g": phase}, ("xi", "g"), xi, table, **options
    )
    del found["xi"]
    found["_digits"].pop("xi", None)
    return G(**found)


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
    options = {"tau": tau, "digits": digits, "lattice": lattice, "threads": threads}
    rows, columns = _solve({"mass": function}, variable, at, **options)
    return Mass(
        mass=columns.precise("mass", column(rows, "value")),
        error=columns.floats(column(rows, "error")),
        _digits=columns.digits,
    )
