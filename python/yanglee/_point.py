"""The free energy of a lattice model."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _native
from ._arguments import Boundary, Lattice, Numbers, Path
from ._errors import InputError
from ._quantities import Measured, read_quantities, request
from ._results import Columns, Complexes, Floats, Integers, column


@dataclass(frozen=True, eq=False, kw_only=True)
class Point(Measured):
    """The result of :func:`point`, in the shape of its arguments. Errors are absolute."""

    free_energy: Complexes
    """−ln κ per spin."""
    error: Floats
    magnetization: Complexes
    """The mean over the sublattices."""
    magnetization_error: Floats
    correlation_length: Floats
    """Along a lattice axis, in bond lengths."""
    correlation_length_error: Floats
    spin_probabilities: Complexes | None
    """A last axis holds the probability of each spin value, as a mean over the sublattices."""
    probability_error: Floats | None
    sublattices: Integers
    """1 for a uniform state."""
    cell: NDArray[np.str_]
    """The cell with which the state repeats, such as "2x1+1"."""
    sublattice_probabilities: Complexes
    """Two last axes hold the sublattice and the spin value. NaN past a point's own sublattices."""
    phase_check: NDArray[np.str_]
    """What the choice of the state was checked against, or that it is unchecked."""
    bond_dim: Integers
    """The final size N of the corner matrices."""
    iterations: Integers


def point(
    lattice: Lattice | None = None,
    *,
    beta: Numbers | None = None,
    tau: Numbers | None = None,
    couplings: Sequence[Numbers] | NDArray[Any] | None = None,
    field: Numbers | None = None,
    staggered_field: Numbers | None = None,
    model: Path | None = None,
    parameters: Mapping[str, Numbers] | None = None,
    weights: Numbers | None = None,
    symmetric: bool | None = None,
    tensor: Numbers | None = None,
    spins: Numbers | None = None,
    digits: int | None = None,
    bond_dim: int | None = None,
    boundary: Boundary = "best",
    method: Literal["fast", "plain"] = "fast",
    threads: int | None = None,
    memory: str | None = None,
    derivative: str | Sequence[str] = (),
    thermodynamics: bool = False,
    correlator: int | None = None,
    masses: int | None = None,
) -> Point:
    """Solves the Ising model, a model file, an array of face weights, or a tensor network.

    Args:
        lattice: The Ising model's lattice; triangular by default.
        beta: Its coupling, real or complex. Give this, ``tau`` or ``couplings``.
        tau: Its reduced temperature, positive above T_c.
        couplings: Its coupling in each direction: two on the square lattice, else three. Each
            may be an array.
        field: Its field H, real or complex; 0 by default. Arrays of the temperature and the
            fields broadcast together.
        staggered_field: Added to H on one of two sublattices, and subtracted on the other.
        model: A model file, instead of the Ising model.
        parameters: Values for the file's parameters. Arrays broadcast together.
        weights: Face weights, instead of either. Shape (q, q, q, q) is the square lattice, with
            the corners (x, y), (x+1, y), (x+1, y+1), (x, y+1). Shape (q, q, q) is the triangular
            lattice: each triangle of a square cut from (x, y) to (x+1, y+1), in the same order.
        symmetric: False accepts ``weights`` that change when the face is rotated or reflected.
        tensor: The tensor at each site of the square lattice, instead of any of these. Its axes
            are [left, down, right, up], or [x, y, left, down, right, up] for a cell of tensors.
            ``right`` joins ``left`` at x + 1, and ``up`` joins ``down`` at y + 1. The free energy
            is per tensor, and the spins are the states of the bonds.
        spins: The value of the spin at each index of ``weights`` or ``tensor``; 0 to q − 1 by
            default.
        digits: Decimal places of the free energy; to miss them is an error. By default the solver
            makes a best effort and reports the error that it reaches.
        bond_dim: Use this N, and report the error that it gives. To miss ``digits`` then warns.
        boundary: "best" for the state of lowest free energy. Else the spins at infinity: a spin
            value, "free", the best state on a cell such as "cell:2x2", or a start such as
            "pattern:01/10", with the index of each spin, in rows by y.
        method: "plain" is the slow reference, with an eigensolver in each step.
        threads: All cores by default.
        memory: The most that this process may hold, such as "4G". By default what the job or the
            machine has.
        derivative: A partial derivative of the free energy, as up to four parameters such as
            "beta,field", or a list of those. They aim at ``digits`` too.
        thermodynamics: Find the energy, entropy, specific heat and susceptibility, of a model with
            the parameters beta and field.
        correlator: Find the connected correlator along an axis, out to this distance.
        masses: Find up to this many masses.

    Raises:
        InputError: An argument or the model file is at fault.
        ComputationError: A point has no trustworthy result. :func:`sweep` goes on past those.
    """
    ising: dict[str, Any] = {"beta": beta, "tau": tau, "couplings": couplings}
    ising |= {"field": field, "staggered_field": staggered_field}
    system: dict[str, Any]
    shape: tuple[int, ...] = ()
    if tensor is not None:
        arguments.refuse("with a tensor", weights=weights, symmetric=symmetric)
        arguments.refuse("with a tensor", model=model, parameters=parameters, **ising)
        system = _array("tensor", *_tensors(tensor, lattice), spins, symmetric=False)
    elif weights is not None:
        arguments.refuse("with weights", model=model, parameters=parameters, **ising)
        system = _array("weights", *_faces(weights, lattice), spins, symmetric is None or symmetric)
    else:
        arguments.refuse("without weights or a tensor", spins=spins, symmetric=symmetric)
        source, values = arguments.system(lattice, model, parameters, **ising)
        shape, points = arguments.broadcast(values)
        system = {"named": {"source": source, "points": points}}
    answers = arguments.call(
        _native.point,
        system=system,
        digits=arguments.whole("digits", digits),
        bond_dim=arguments.whole("bond_dim", bond_dim),
        boundary=arguments.text("boundary", boundary),
        method=method,
        threads=arguments.whole("threads", threads),
        memory=arguments.optional_text("memory", memory),
        requested=request(derivative, thermodynamics, correlator, masses),
    )
    result = _result(shape, [point | {"quantities": found} for point, found in answers])
    if digits is not None and (error := np.max(result.error, initial=0)) > 0.5 * 10.0**-digits:
        warnings.warn(f"the error, {error:.1e}, leaves fewer than {digits} digits", stacklevel=2)
    return result


def _faces(weights: Numbers, lattice: str | None) -> tuple[NDArray[Any], object]:
    array = arguments.as_objects("weights", weights)
    lattices = {3: "triangular", 4: "square"}
    if array.ndim not in lattices or len(set(array.shape)) != 1:
        raise InputError(f"weights must have shape (q, q, q) or (q, q, q, q), not {array.shape}")
    if lattice not in (None, lattices[array.ndim]):
        raise InputError(f"weights with {array.ndim} axes are not of the {lattice} lattice")
    return array, lattices[array.ndim]


def _tensors(tensor: Numbers, lattice: str | None) -> tuple[NDArray[Any], object]:
    array = arguments.as_objects("tensor", tensor)
    legs = array.shape[-4:]
    if array.ndim not in (4, 6) or legs[:2] != legs[2:] or array.size == 0:
        raise InputError(
            "tensor must have the axes [left, down, right, up] or [x, y, left, down, right, up], "
            f"with opposite legs of one size, not the shape {array.shape}"
        )
    if lattice not in (None, "square"):
        raise InputError(f"a tensor with four legs is not of the {lattice} lattice")
    cell = array.shape[:-4] or (1, 1)
    if max(legs) <= _native.MAX_SPINS:
        # The smaller legs get states of weight zero.
        padding = [(0, 0)] * (array.ndim - 4) + [(0, max(legs) - leg) for leg in legs]
        array = np.pad(array.astype(object), padding)
    return array, {"tensors": cell}


def _array(
    name: str, array: NDArray[Any], form: object, spins: Numbers | None, symmetric: bool
) -> dict[str, Any]:
    count = max(array.shape[-3:])
    if not 1 <= count <= _native.MAX_SPINS:
        raise InputError(f"{name} must have 1 to {_native.MAX_SPINS} spin values, not {count}")
    return {
        "array": {
            "spins": arguments.texts("spins", range(count) if spins is None else spins),
            "form": form,
            "symmetric": bool(symmetric),
            "values": arguments.texts(name, array),
        }
    }


def _result(shape: tuple[int, ...], rows: list[dict[str, Any]]) -> Point:
    columns = Columns(shape)
    probabilities = probability_error = None
    if rows:
        each = [value for row in rows for value in row["spin_probabilities"]]
        probabilities = Columns((*shape, -1)).complexes(each)
        probability_error = columns.floats(column(rows, "probability_error"))
    # JSON has no infinity, which a length and its error reach at a critical point.
    return Point(
        free_energy=columns.precise("free_energy", column(rows, "free_energy")),
        error=columns.floats(column(rows, "error")),
        magnetization=columns.precise("magnetization", column(rows, "magnetization")),
        magnetization_error=columns.floats(column(rows, "magnetization_error"), math.inf),
        correlation_length=columns.floats(column(rows, "correlation_length"), math.inf),
        correlation_length_error=columns.floats(column(rows, "correlation_length_error"), math.inf),
        spin_probabilities=probabilities,
        probability_error=probability_error,
        sublattices=columns.array(column(rows, "sublattices"), "int64"),
        cell=columns.array(column(rows, "cell"), str),
        sublattice_probabilities=columns.tables(column(rows, "sublattice_probabilities")),
        phase_check=columns.array(column(rows, "phase_check"), str),
        bond_dim=columns.array(column(rows, "bond_dim"), "int64"),
        iterations=columns.array(column(rows, "iterations"), "int64"),
        **read_quantities(columns, rows),
        _digits=columns.digits,
    )
