"""Derivatives, thermodynamics, the correlator and masses, in points and in sweeps."""

import pickle
from pathlib import Path
from typing import Any

import mpmath
import numpy as np
import pytest

import yanglee


def test_free_spins_have_their_derivatives_in_full_precision() -> None:
    field = np.array([0.3, 0.1 + 0.2j])
    result = yanglee.point(beta=0, field=field, derivative="field,field", thermodynamics=True)
    np.testing.assert_allclose(result.derivatives["field,field"], -(np.cosh(field) ** -2))
    assert result.energy is not None
    np.testing.assert_allclose(result.energy, -3 * np.tanh(field) ** 2)
    with mpmath.workdps(40):
        miss = result.as_mpmath("magnetization")[0] - mpmath.tanh(mpmath.mpf("0.3"))
        assert abs(miss) <= result.magnetization_error[0] < 1e-17
    assert "specific heat" in repr(pickle.loads(pickle.dumps(result)))
    plain = yanglee.point(beta=0)
    assert (plain.derivatives, plain.energy, plain.correlator, plain.masses) == ({}, *[None] * 3)


def test_an_array_of_weights_has_a_correlator() -> None:
    a, b, c, d = np.meshgrid(*[[1, -1]] * 4, indexing="ij")
    chains = np.exp(0.4 * (a * b + c * d) / 2)
    result = yanglee.point(weights=chains, spins=[1, -1], symmetric=False, correlator=5)
    assert result.correlator is not None
    np.testing.assert_allclose(result.correlator, np.tanh(0.4) ** np.arange(6), atol=1e-12)
    with pytest.raises(yanglee.InputError, match="no parameters"):
        yanglee.point(weights=chains, symmetric=False, derivative="beta")


def test_a_sweep_keeps_them_in_its_folder(tmp_path: Path) -> None:
    wanted: dict[str, Any] = {"derivative": ["beta"], "correlator": 1, "masses": 1, "digits": 10}
    with pytest.warns(yanglee.FailedPointsWarning):
        yanglee.sweep(vary={"beta": [0.2, 0.7, 1e9]}, lattice="square", out=tmp_path, **wanted)
    saved, point = yanglee.load(tmp_path), yanglee.point("square", beta=0.2, **wanted)
    assert saved.masses is not None
    assert saved.correlator is not None
    # The ordered phase has no isolated level, and the last point has failed.
    np.testing.assert_allclose(saved.masses[:, 0], [-np.log(np.tanh(0.2)) - 0.4, np.nan, np.nan])
    assert saved.correlator.shape == (3, 2)
    assert saved.derivatives["beta"][0] == pytest.approx(point.derivatives["beta"], abs=1e-10)
    assert {"derivative_beta", "correlator_1_error", "mass_1"} <= set(saved.to_pandas())


def test_a_point_outlives_its_masses() -> None:
    with pytest.warns(RuntimeWarning, match="at 1 of 2 points, the masses are out of reach"):
        result = yanglee.point("square", beta=[0.2, -0.7], field=0.1, digits=8, masses=1)
    assert result.masses is not None
    assert list(np.isnan(result.masses[:, 0])) == [False, True]
    assert list(result.sublattices) == [1, 2]


@pytest.mark.parametrize(
    "wanted", [{"derivative": "feild"}, {"derivative": [1]}, {"correlator": -1}, {"masses": 99}]
)
def test_mistakes_are_input_errors(wanted: dict[str, Any]) -> None:
    with pytest.raises(yanglee.InputError):
        yanglee.point(beta=0.1, **wanted)
