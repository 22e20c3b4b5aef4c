"""Many points at once, on this machine or on a Dask cluster."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _native, _plot
from ._arguments import Boundary, Lattice, Number, Numbers, Path
from ._errors import FailedPointsWarning, InputError
from ._progress import Progress, reporter
from ._quantities import Measured, read_quantities, request
from ._results import Columns, Complexes, Floats, Integers, column, optional_module

if TYPE_CHECKING:
    from distributed import Client
    from matplotlib.axes import Axes
    from pandas import DataFrame

PHI_COLUMNS = ("phi", "error", "bond_dim", "iterations", "reason")


@dataclass(frozen=True, eq=False, kw_only=True)
class Sweep(Measured):
    """The points of a sweep. A point with no result holds NaN, and ``reason`` says why."""

    at: Mapping[str, Complexes]
    """The coordinates of the points: z, or each parameter that varies."""
    value: Complexes
    """Φ(z), or the free energy per spin."""
    error: Floats
    """Absolute. For Φ at one τ it is the solver's alone, without the distance from τ = 0."""
    magnetization: Complexes
    """NaN in a sweep of Φ, as are the next three."""
    magnetization_error: Floats
    correlation_length: Floats
    correlation_length_error: Floats
    sublattices: Integers
    """1 for a uniform state; 0 where it is not known, as in a sweep of Φ."""
    cell: NDArray[np.str_]
    """The cell with which the state repeats, such as "2x1+1"."""
    sublattice_probabilities: Complexes
    """Two last axes hold the sublattice and the spin value. NaN past a point's own sublattices."""
    probability_error: Floats
    phase_check: NDArray[np.str_]
    """What the choice of the state was checked against."""
    bond_dim: Integers
    iterations: Integers
    reason: NDArray[np.str_]
    """Why a point has no result; empty if it has one."""
    quantity: Literal["phi", "free_energy"]
    """What ``value`` holds."""
    behind_cut: NDArray[np.bool_] = field(repr=False)
    """Which points lie on the sheet behind the cut."""
    _plan: Any = field(default=None, repr=False)

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Which points have a result."""
        return np.asarray(self.reason == "")

    @property
    def z(self) -> Complexes:
        """The points of a sweep of Φ."""
        self._expect("phi")
        return self.at["z"]

    @property
    def phi(self) -> Complexes:
        """``value``, in a sweep of Φ."""
        self._expect("phi")
        return self.value

    @property
    def free_energy(self) -> Complexes:
        """``value``, in a sweep of parameters."""
        self._expect("free_energy")
        return self.value

    def to_pandas(self) -> DataFrame:
        """A table with a row for each point, in row-major order.

        A column with no imaginary parts is real. A parameter with the name of another column,
        such as "error", is called "at_error". "probability_1_0" is that of the first spin value on
        the second sublattice.
        """
        columns = {name: np.ravel(values) for name, values in self._columns().items()}
        if columns.pop("sublattice_probabilities", None) is not None:
            for on, spin in np.ndindex(self.sublattice_probabilities.shape[-2:]):
                values = self.sublattice_probabilities[..., on, spin]
                columns[f"probability_{on}_{spin}"] = np.ravel(values)
        columns |= {n: x.real for n, x in columns.items() if x.dtype == complex and _is_real(x)}
        table: DataFrame = optional_module("pandas", extra="pandas").DataFrame(columns)
        return table

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draws the real part of ``value``, on ``axes`` or in a new figure, and marks failures.

        Points on a line give a curve, and points in a complex plane a map. A second parameter
        tells the curves apart or, with more than 8 values, makes a map. Any others keep their
        first value.
        """
        name = "Φ" if self.quantity == "phi" else "free energy"
        return _plot.sweep(axes, self.at, self.value, name)

    def _columns(self) -> dict[str, Any]:
        found = super()._columns()
        del found["at"], found["quantity"]
        found = {self.quantity: found.pop("value")} | found
        if self.quantity == "phi":
            found = {name: found[name] for name in PHI_COLUMNS}
            if self.behind_cut.any():
                found = {"behind_cut": self.behind_cut} | found
        return {f"at_{name}" if name in found else name: x for name, x in self.at.items()} | found

    def _expect(self, quantity: str) -> None:
        if self.quantity != quantity:
            raise AttributeError(f"this is a sweep of {self.quantity}, not of {quantity}")


def sweep(
    plan: Path | None = None,
    *,
    z: Numbers | None = None,
    tau: Number | None = None,
    delta_beta: Number | None = None,
    corrections: Literal["measured", "paper"] | None = None,
    vary: Mapping[str, Numbers] | None = None,
    parameters: Mapping[str, Number] | None = None,
    model: Path | None = None,
    couplings: Sequence[Number] | None = None,
    boundary: Boundary | None = None,
    lattice: Lattice | None = None,
    digits: int | None = None,
    bond_dim: int | None = None,
    out: Path | None = None,
    retry_failed: bool = False,
    client: Client | None = None,
    threads: int | None = None,
    progress: Progress = None,
    memory: str | None = None,
    derivative: str | Sequence[str] = (),
    thermodynamics: bool = False,
    correlator: int | None = None,
    masses: int | None = None,
    degrees: Numbers | None = None,
    radii: Numbers | None = None,
    centre: Number | None = None,
    through_cut: bool = False,
) -> Sweep:
    """Computes Φ at ``z`` or on rays, the free energy on the grid ``vary``, or a plan file.

    A point that fails does not stop the sweep: it holds NaN, and a warning says so.

    Args:
        plan: A plan file, instead of the arguments from ``z`` to ``bond_dim``, and from
            ``derivative`` on.
        z: Points of Φ, of any shape. Neighbours along the last axis share warm starts, so let
            that axis run along a ray.
        tau: The temperature at which Φ is computed. Give this or ``delta_beta``.
        delta_beta: That temperature as β_c − β.
        corrections: The lattice corrections that are removed from Φ; "measured" by default.
        vary: The values of each parameter that varies. The result has the axes of each in turn.
            The Ising model has "field", "staggered_field", and "beta", "tau" or the couplings
            "k1", "k2" and "k3".
        parameters: Parameters that keep one value.
        model: A model file, instead of the Ising model.
        couplings: The Ising model's coupling in each direction, if none of them varies.
        boundary: As for :func:`point`.
        lattice: The Ising model's lattice; triangular by default.
        digits: Decimal places of each result; a point that misses them fails.
        bond_dim: Use this N, and report the error that it gives.
        out: A folder that saves each point. The same call resumes from it.
        retry_failed: Try again the points that ``out`` records as failed.
        client: A Dask client to compute on, with one stretch of points for each task.
        threads: Without a client: all cores by default.
        progress: Called with the points finished and the points to compute, as they finish.
            True draws a bar instead, and False nothing. By default a notebook shows the bar.
        memory: Without a client: as for :func:`point`. Fewer points run at once if need be.
        derivative: As for :func:`point`, at each point of a grid, and so are the next three.
        thermodynamics: The energy, entropy, specific heat and susceptibility.
        correlator: The connected correlator, out to this distance.
        masses: Up to this many masses.
        degrees: In place of ``z``: the angles of rays. The result has their axes, then those of
            ``radii``.
        radii: The distances along each ray.
        centre: Where the rays meet. By default 2.4295, near the edge.
        through_cut: Rays at 180° and beyond go on to the sheet behind the cut. Every Φ is then
            extrapolated to τ = 0, so give no ``tau``.

    Raises:
        InputError: The plan is at fault, or ``out`` holds another one.
        ComputationError: The points could not be saved.
    """
    fixed = {**arguments.couplings(lattice, couplings), **(parameters or {})}
    if couplings is not None and len(fixed) < len(couplings) + len(parameters or {}):
        raise InputError("a coupling is given both in couplings and in parameters")
    rays = {"degrees": degrees, "radii": radii, "centre": centre}
    has_rays = any(value is not None for value in rays.values())
    fields = {
        "z": None if z is None else arguments.texts("z", z),
        "through_cut": True if through_cut else None,
        "tau": arguments.optional_text("tau", tau),
        "delta_beta": arguments.optional_text("delta_beta", delta_beta),
        "corrections": corrections,
        "vary": [_varied(name, values) for name, values in vary.items()] if vary else None,
        "parameters": {name: arguments.text(name, value) for name, value in fixed.items()} or None,
        "model": None if model is None else arguments.path("model", model),
        "boundary": arguments.optional_text("boundary", boundary),
        "lattice": lattice,
        "digits": arguments.whole("digits", digits),
        "bond_dim": arguments.whole("bond_dim", bond_dim),
        **request(derivative, thermodynamics, correlator, masses),
    }
    shape: tuple[int, ...] = (-1,)
    if plan is not None:
        arguments.refuse("with a plan file", **fields, **rays)
        checked = _native.read_plan(arguments.path("plan", plan))
    else:
        fields["set"], fields["start"] = fields.pop("parameters"), fields.pop("boundary")
        given = {name: value for name, value in fields.items() if value is not None}
        axes: Mapping[str, Any] = vary or {"z": z}
        if has_rays:
            arguments.refuse("with rays", z=z)
            given["rays"], axes = [_rays(**rays)], {"degrees": degrees, "radii": radii}
        checked = json.dumps(arguments.call(_native.check_plan, **given))
        shape = sum((arguments.as_objects(name, values).shape for name, values in axes.items()), ())

    folder = None if out is None else arguments.path("out", out)
    with closing(_native.Run(checked, folder, bool(retry_failed))) as run:
        for warning in run.new_warnings():
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        stretches = run.pending()
        with reporter(progress, sum(map(len, stretches))) as report:
            if client is None:
                size = arguments.optional_text("memory", memory)
                run.compute(arguments.whole("threads", threads), size, report)
            else:
                from ._dask import compute

                arguments.refuse(
                    "with a client, whose workers have their own", threads=threads, memory=memory
                )
                compute(client, checked, stretches, run, report)
        result = _result(json.loads(run.results()), shape)
    if reasons := [reason for reason in np.ravel(result.reason) if reason]:
        message = f"{len(reasons)} of {result.ok.size} points failed; the first: {reasons[0]}"
        warnings.warn(message, FailedPointsWarning, stacklevel=2)
    return result


def load(folder: Path) -> Sweep:
    """Reads the folder of a sweep, finished or not. The points are in the order of its plan."""
    return _result(json.loads(_native.read_store(arguments.path("folder", folder))), (-1,))


def _is_real(values: Complexes) -> bool:
    return not np.any(values.imag[~np.isnan(values)])


def _rays(degrees: Any, radii: Any, centre: Any) -> dict[str, Any]:
    if degrees is None or radii is None:
        raise InputError("rays need both degrees and radii")
    rays = {
        "degrees": arguments.texts("degrees", degrees),
        "radii": {"List": arguments.texts("radii", radii)},
    }
    return rays if centre is None else rays | {"centre": arguments.text("centre", centre)}


def _varied(name: str, values: Numbers) -> dict[str, Any]:
    return {"parameter": name, "values": {"List": arguments.texts(name, values)}}


def _result(answer: dict[str, Any], shape: tuple[int, ...]) -> Sweep:
    outcomes = [{"Err": "not computed yet"}] * len(answer["points"])
    for record in answer["records"]:
        outcomes[record["index"]] = record["outcome"]
    rows: list[Any] = [outcome.get("Ok", {}) for outcome in outcomes]
    columns = Columns(shape)

    def part(key: str, index: int) -> list[Any]:
        return [pair and pair[index] for pair in column(rows, key)]

    at = {
        name: columns.precise(name, [point[axis] for point in answer["points"]])
        for axis, name in enumerate(answer["coordinates"])
    }
    quantity: Literal["phi", "free_energy"] = "phi" if answer["is_phi"] else "free_energy"
    value = columns.precise("value", column(rows, "value"))
    return Sweep(
        at=at,
        value=value,
        error=columns.floats(column(rows, "error")),
        magnetization=columns.precise("magnetization", part("magnetization", 0)),
        magnetization_error=columns.floats(part("magnetization", 1)),
        correlation_length=columns.floats(part("correlation_length", 0)),
        correlation_length_error=columns.floats(part("correlation_length", 1)),
        sublattices=columns.array([row.get("sublattices", 0) for row in rows], "int64"),
        cell=columns.array([row.get("cell", "") for row in rows], str),
        sublattice_probabilities=columns.tables(part("sublattice_probabilities", 0)),
        probability_error=columns.floats(part("sublattice_probabilities", 1)),
        phase_check=columns.array([row.get("phase_check", "") for row in rows], str),
        bond_dim=columns.array([row.get("bond_dim", 0) for row in rows], "int64"),
        iterations=columns.array([row.get("iterations", 0) for row in rows], "int64"),
        reason=columns.array([outcome.get("Err", "") for outcome in outcomes], str),
        quantity=quantity,
        behind_cut=columns.array(answer["behind_cut"], bool),
        **read_quantities(columns, rows),
        _plan=answer["sweep"],
        _digits=columns.digits | {quantity: columns.digits["value"]},
    )
