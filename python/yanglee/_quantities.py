"""Derivatives, thermodynamics, the correlator and masses: what a point measures on request."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _arguments as arguments
from ._errors import InputError
from ._results import Columns, Complexes, Floats, Result

# Each list, with the name and the first number of its entries in tables.
LISTS = {"correlator": ("correlator", 0), "masses": ("mass", 1)}


@dataclass(frozen=True, eq=False, kw_only=True)
class Measured(Result):
    """What was not asked for is empty or None.

    Tables and ``as_text`` name single values as "specific_heat", "derivative_beta_field",
    "correlator_0" and "mass_1".
    """

    derivatives: Mapping[str, Complexes] = field(default_factory=dict, repr=False)
    """Partial derivatives of the free energy, by their parameters, such as "beta,field"."""
    derivatives_error: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    energy: Complexes | None = field(default=None, repr=False)
    """∂f/∂β. Like the next three it is per spin."""
    energy_error: Floats | None = field(default=None, repr=False)
    entropy: Complexes | None = field(default=None, repr=False)
    entropy_error: Floats | None = field(default=None, repr=False)
    specific_heat: Complexes | None = field(default=None, repr=False)
    """−β² ∂²f/∂β²."""
    specific_heat_error: Floats | None = field(default=None, repr=False)
    susceptibility: Complexes | None = field(default=None, repr=False)
    """−∂²f/∂H²."""
    susceptibility_error: Floats | None = field(default=None, repr=False)
    correlator: Complexes | None = field(default=None, repr=False)
    """Connected, along an axis. A last axis holds the distance, from 0."""
    correlator_error: Floats | None = field(default=None, repr=False)
    masses: Complexes | None = field(default=None, repr=False)
    """A last axis holds the isolated masses, the lightest first. NaN past a point's own."""
    masses_error: Floats | None = field(default=None, repr=False)
    _named: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def _columns(self) -> dict[str, Any]:
        return super()._columns() | dict(self._named)


def request(
    derivative: str | Sequence[str],
    thermodynamics: bool,
    correlator: int | None,
    masses: int | None,
) -> dict[str, Any]:
    """The arguments that were given, as the native module takes them."""
    is_one = isinstance(derivative, str) or not np.iterable(derivative)
    each = [derivative] if is_one else list(derivative)
    if not all(isinstance(names, str) for names in each):
        raise InputError('derivative must be text such as "beta,field", or a list of such texts')
    given = {
        "derivative": each or None,
        "thermodynamics": bool(thermodynamics) or None,
        "correlator": arguments.whole("correlator", correlator),
        "masses": arguments.whole("masses", masses),
    }
    return {name: value for name, value in given.items() if value is not None}


def read_quantities(columns: Columns, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The fields of :class:`Measured`, from the native module's row for each point."""
    named: dict[str, Any] = {}
    fields: dict[str, Any] = {"derivatives": {}, "derivatives_error": {}, "_named": named}

    def group(name: str) -> list[Any]:
        return [row.get("quantities", {}).get(name) for row in rows]

    def keys(groups: list[Any]) -> Any:
        return max((found or () for found in groups), key=len, default=())

    def read(name: str, groups: list[Any], key: str | int) -> tuple[Any, Any]:
        pairs = [
            found[key] if found and key in _places(found) else (None, None) for found in groups
        ]
        named[name] = columns.precise(name, [value for value, _ in pairs])
        named[f"{name}_error"] = columns.floats([error for _, error in pairs])
        return named[name], named[f"{name}_error"]

    for name in keys(groups := group("thermodynamics")):
        fields[name], fields[f"{name}_error"] = read(name, groups, name)
    for names in keys(groups := group("derivatives")):
        found = read(f"derivative_{names.replace(',', '_')}", groups, names)
        fields["derivatives"][names], fields["derivatives_error"][names] = found
    if reasons := [reason for reason in group("masses_failure") if reason]:
        message = f"at {len(reasons)} of {len(rows)} points, {reasons[0]}"
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    for name, (entry, first) in LISTS.items():
        groups = group(name)
        if any(found is not None for found in groups):
            pairs = [read(f"{entry}_{first + k}", groups, k) for k in range(len(keys(groups)))]
            shape = (len(pairs), *np.shape(columns.floats([0] * len(rows))))
            for part, (key, kind) in enumerate([(name, complex), (f"{name}_error", float)]):
                stacked = np.array([pair[part] for pair in pairs], kind).reshape(shape)
                fields[key] = np.moveaxis(stacked, 0, -1)
    return fields


def _places(found: Any) -> Any:
    return found if isinstance(found, dict) else range(len(found))
