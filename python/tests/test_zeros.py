"""The density of the Yang-Lee zeros."""

import numpy as np
import pytest

import yanglee


def test_it_broadcasts_and_integrates_to_one() -> None:
    theta = (np.arange(16) + 0.5) * np.pi / 32
    found = yanglee.zeros("square", beta=[[0.8], [1.2]], theta=theta)
    assert found.density.shape == found.fraction_error.shape == (2, 16)
    np.testing.assert_allclose(np.pi * found.density.mean(axis=1), 1, atol=1e-9, rtol=0)
    assert "density" in repr(found)


def test_the_gap_and_a_formula() -> None:
    found = yanglee.zeros(tau=0.3, theta=[0.001, "pi/2"])
    assert found.density[0] == found.error[0] == 0
    assert abs(found.fraction[1] - 1) <= found.fraction_error[1]
    assert "density" in repr(found)


def test_bad_input() -> None:
    with pytest.raises(yanglee.InputError, match="either beta or tau"):
        yanglee.zeros(theta=1)
    with pytest.raises(yanglee.InputError, match="theta must be real"):
        yanglee.zeros(beta=0.3, theta=[1, 1j])
    with pytest.raises(yanglee.InputError, match="β > 0"):
        yanglee.zeros(beta=0, theta=1)
