"""Pictures of results, drawn with matplotlib."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ._results import Complexes, Floats, optional_module

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_CURVES = 8
"""More curves than this cannot be told apart."""


def sweep(axes: Axes | None, at: Mapping[str, Complexes], values: Complexes, name: str) -> Axes:
    """The real part of ``values`` over the coordinates that vary."""
    axes = _axes(axes)
    height = np.ravel(values).real
    directions = [
        (parameter, label, coordinate)
        for parameter, points in at.items()
        for label, coordinate in _directions(parameter, np.ravel(points))
    ]
    varied = [direction for direction in directions if np.unique(direction[2]).size > 1]
    # The last two are drawn, or the last plane, and any others keep their first value.
    planes = [[a, b] for a, b in pairwise(varied) if a[0] == b[0]]
    drawn = planes[-1] if planes else varied[-2:][::-1] or directions[-1:]
    shown, held = np.ones(height.size, dtype=bool), []
    for direction in varied:
        if not any(direction is other for other in drawn):
            shown &= direction[2] == direction[2][0]
            held.append(f"{direction[1]} = {direction[2][0]:.6g}")
    x, y, height = drawn[0][2][shown], drawn[-1][2][shown], height[shown]
    failed = np.isnan(height)
    axes.set(xlabel=drawn[0][1], ylabel=f"Re {name}", title=", ".join(held))

    if planes or (len(drawn) == 2 and np.unique(y).size > MOST_CURVES):
        dots = axes.scatter(x[~failed], y[~failed], c=height[~failed])
        axes.figure.colorbar(dots, ax=axes, label=f"Re {name}")
        axes.set_ylabel(drawn[1][1])
        marks: dict[str, Any] = {"y": y[failed]}
    else:
        for level in np.unique(y) if len(drawn) == 2 else [None]:
            curve = np.argsort(x) if level is None else np.argsort(x)[y[np.argsort(x)] == level]
            label = None if level is None else f"{drawn[1][1]} = {level:.6g}"
            axes.plot(x[curve], height[curve], "o-", label=label)
        # A failed point has no height, so its mark stands at the foot of the picture.
        marks = {"y": np.full(failed.sum(), 0.03), "transform": axes.get_xaxis_transform()}
    if failed.any():
        axes.scatter(x[failed], marker="x", color="tab:red", label="no result", **marks)
    if axes.get_legend_handles_labels()[0]:
        axes.legend()
    return axes


def residuals(axes: Axes | None, distance: Floats, size: Floats, used: Any) -> Axes:
    """The size of a fit's residuals against the distance from the edge."""
    axes = _axes(axes)
    for label, which, marker in [("fitted", used, "o"), ("left out", ~used, "x")]:
        if which.any():
            axes.loglog(distance[which], size[which], marker, label=label)
    axes.set(xlabel="|z − Z₀|", ylabel="|Φ − fit|")
    axes.legend()
    return axes


def _axes(given: Axes | None) -> Axes:
    axes: Axes = given or optional_module("matplotlib.pyplot", extra="plot").subplots()[1]
    return axes


def _directions(name: str, points: Complexes) -> list[tuple[str, Floats]]:
    """Both parts of points that fill a plane. Of points on a line, the part that spreads more."""
    if not points.imag.any():
        return [(name, points.real)]
    parts = [(f"Re {name}", points.real), (f"Im {name}", points.imag)]
    offsets = points - points[0]
    longest = offsets[np.argmax(np.abs(offsets))]
    is_line = np.allclose((offsets * longest.conjugate()).imag, 0, atol=1e-9 * abs(longest) ** 2)
    return [parts[int(abs(longest.imag) > abs(longest.real))]] if is_line else parts
