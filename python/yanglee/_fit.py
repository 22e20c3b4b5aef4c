"""The fit of the Yang-Lee edge singularity."""

from __future__ import annotations

import os
import warnings
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _native, _plot
from ._arguments import Number, Numbers, Path
from ._errors import FailedPointsWarning, InputError
from ._results import Columns, Complexes, Floats, Result, column, with_error
from ._scaling import Phi
from ._sweep import Sweep
from ._table import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit(Result):
    """The result of :func:`fit`. Each list goes by the power of v = z − Z₀, from 0.

    Each error is an estimate meant to cover the truth, at least 95 times in 100. It includes the
    spread over truncation orders and, for a sweep, the distance of its τ from the scaling limit.
    """

    z0: float
    """The edge Z₀."""
    z0_error: float
    xi0: float
    """ξ₀ = Z₀^(−15/8)."""
    xi0_error: float
    g: Floats
    """ĝ, the analytic part."""
    g_error: Floats
    lambda_: Floats
    """λ̂, the coupling of the relevant field. λ̂₀ = 0."""
    lambda_error: Floats
    alpha: Floats
    """α̂, the TT̄ coupling."""
    alpha_error: Floats
    exponent: float | None
    """The leading exponent, if it was left free."""
    exponent_error: float | None
    order: int
    """The highest power of v."""
    rms_residual: float
    z: Complexes = field(repr=False)
    """The points that were given, without those that failed, in one axis."""
    behind_cut: NDArray[np.bool_] = field(repr=False)
    """Which of ``z`` lie behind the cut. From a file, those come last."""
    residuals: Complexes = field(repr=False)
    """Φ less the fit, at each of ``z``."""
    used: NDArray[np.bool_] = field(repr=False)
    """Which of ``z`` lay within ``max_distance``."""
    details: dict[str, Any] = field(repr=False)
    """All that the fit found, such as a_{k,l}, under the keys of ``yanglee fit --json``."""

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draws the residuals against the distance from the edge, on ``axes`` or in a new figure.

        They should scatter at the size of the points' errors, with no trend.
        """
        return _plot.residuals(axes, np.abs(self.z - self.z0), np.abs(self.residuals), self.used)

    def _tables(self) -> list[Table]:
        summary = [
            ("Z₀", with_error(self.as_text("z0"), self.z0_error)),
            ("ξ₀", with_error(self.as_text("xi0"), self.xi0_error)),
        ]
        if self.exponent_error is not None:
            summary.append(("exponent", with_error(self.exponent, self.exponent_error)))
        size = "{order} ({parameters} parameters, rank {rank})".format_map(self.details)
        summary += [
            ("points used", f"{self.used.sum()} of {self.used.size}"),
            ("order", size),
            ("rms residual", f"{self.rms_residual:.1e}"),
        ]
        edge = self.details["expansion"]["z0"]
        if edge.get("lattice_error"):
            error = edge["error"] - edge["lattice_error"]
            summary.append(("edge at this τ", with_error(edge["value"], error)))
        lists = [(self.g, self.g_error), (self.lambda_, self.lambda_error)]
        lists.append((self.alpha, self.alpha_error))
        # The coefficients by power of v, as far as any of them is determined.
        known = [power for x, error in lists for power in np.flatnonzero(np.abs(x) > error)]
        rows = [
            [str(n), *(with_error(x[n], error[n]) if n < len(x) else "" for x, error in lists)]
            for n in range(max(known, default=0) + 1)
        ]
        return [Table(summary), Table(rows, header=["power of v", "ĝ", "λ̂", "α̂"])]


def fit(
    data: Sweep | Phi | Path | Numbers,
    phi: Numbers | None = None,
    error: Numbers | None = None,
    *,
    behind_cut: ArrayLike | None = None,
    max_distance: Number | None = None,
    order: int | None = None,
    form: Literal["resummed", "linear"] = "resummed",
    free_exponent: bool = False,
    threads: int | None = None,
) -> Fit:
    """Fits Z₀ and the effective couplings to values of Φ(z). It needs no starting value.

    Args:
        data: A result of :func:`sweep` or :func:`phi`, whose full digits are used; the folder of
            a sweep; a table file; or an array of z.
        phi: With an array of z: the values of Φ there.
        error: Their errors. Without them the scatter of the points sets the error bars.
        behind_cut: With an array of z: where Φ is continued through the cut, to an angle of
            z − Z₀ beyond ±180°. A real z then stands for the upper side of the cut.
        max_distance: Use only the points with |z − Z₀| up to this. The default is Z₀/2.
        order: The highest power of z − Z₀. By default the data decide.
        form: "resummed" sums the TT̄ term to all orders; "linear" has independent coefficients.
        free_exponent: Fit the exponent 5/6 too.
        threads: All cores by default.

    Raises:
        InputError: Too few points, a value that is not finite, or a file that cannot be read.
        ComputationError: The data show no edge.
    """
    source: dict[str, Any]
    left_out = 0
    if isinstance(data, Sweep | Phi | str | os.PathLike):
        arrays = {"phi": phi, "error": error, "behind_cut": behind_cut}
        arguments.refuse("unless the first argument is an array of z", **arrays)
        if isinstance(data, Sweep | Phi):
            source = {"points": _computed(data)}
            left_out = np.size(data.error) - len(source["points"])
        else:
            source = {"path": arguments.path("data", data)}
    else:
        source = {"points": _given(data, phi, error, behind_cut)}
    answer = arguments.call(
        _native.fit,
        data=source,
        sweep=data._plan if isinstance(data, Sweep) else None,
        threads=arguments.whole("threads", threads),
        form=form,
        max_distance=arguments.optional_text("max_distance", max_distance),
        order=arguments.whole("order", order),
        free_exponent=bool(free_exponent),
    )
    if left_out := left_out + answer["left_out"]:
        message = f"the fit leaves out {left_out} of the sweep's points, which have no value"
        warnings.warn(message, FailedPointsWarning, stacklevel=2)
    return _result(answer["fit"], answer["residuals"])


def _computed(data: Sweep | Phi) -> list[Any]:
    if isinstance(data, Sweep) and data.quantity != "phi":
        raise InputError("this sweep is of a model's parameters, and a fit needs a sweep of Φ(z)")
    if isinstance(data, Phi) and data.eta is not None:
        raise InputError("these values are of Φ(η), and a fit needs Φ(z)")
    if isinstance(data, Phi) and data.derivative is not None:
        return _given(data.z, data.phi, data.error, None)
    z, phi, errors = (np.ravel(x) for x in (data.as_text("z"), data.as_text("phi"), data.error))
    behind = np.ravel(data.behind_cut).tolist() if isinstance(data, Sweep) else [False] * len(z)
    return [row for row in zip(z, phi, errors, behind, strict=True) if np.isfinite(row[2])]


def _given(z: Any, phi: Any, error: Any, behind_cut: Any) -> list[Any]:
    if phi is None:
        raise InputError("give a sweep, a path, or both the arrays z and phi")
    shapes = arguments.as_objects("z", z).shape, arguments.as_objects("phi", phi).shape
    if shapes[0] != shapes[1]:
        raise InputError(f"z and phi must have one shape, not {shapes[0]} and {shapes[1]}")
    values = {"z": z, "phi": phi} | ({} if error is None else {"error": error})
    shape, rows = arguments.broadcast(values)
    if shape != shapes[0]:
        raise InputError(f"error must be one number, or have the shape {shapes[0]} of z")
    flags = (
        np.zeros(shape) if behind_cut is None else arguments.as_objects("behind_cut", behind_cut)
    )
    if flags.shape != shape or not all(flag in (0, 1) for flag in flags.flat):
        raise InputError(f"behind_cut must hold True or False, in the shape {shape} of z")
    pairs = zip(rows, flags.flat, strict=True)
    return [(row["z"], row["phi"], row.get("error"), bool(flag)) for row, flag in pairs]


def _result(found: dict[str, Any], residuals: list[dict[str, Any]]) -> Fit:
    scalars, lists = Columns(()), Columns((-1,))
    exponent = found["exponent"]
    return Fit(
        z0=scalars.precise("z0", [found["z0"]], real=True),
        z0_error=found["z0_error"],
        xi0=scalars.precise("xi0", [found["xi0"]], real=True),
        xi0_error=found["xi0_error"],
        g=lists.precise("g", column(found["expansion"]["g"], "value"), real=True),
        g_error=lists.floats(found["g_error"]),
        lambda_=lists.precise("lambda_", column(found["expansion"]["lambda"], "value"), real=True),
        lambda_error=lists.floats(found["lambda_error"]),
        alpha=lists.precise("alpha", column(found["expansion"]["alpha"], "value"), real=True),
        alpha_error=lists.floats(found["alpha_error"]),
        exponent=exponent and float(exponent["value"]),
        exponent_error=exponent and exponent["error"],
        order=found["order"],
        rms_residual=found["rms_residual"],
        z=lists.complexes(column(residuals, "z")),
        behind_cut=lists.array(column(residuals, "behind_cut"), bool),
        residuals=lists.complexes(column(residuals, "residual")),
        used=lists.array(column(residuals, "used"), bool),
        details=found,
        _digits=scalars.digits | lists.digits,
    )
