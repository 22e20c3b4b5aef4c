"""Free energies against exact results, through each way of naming a model."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import mpmath
import numpy as np
import pytest

import yanglee

HARD_SQUARES = "1.5030480824753322643220663294755536893857810"  # κ at z = 1, OEIS A085850


def onsager(beta: Any) -> Any:
    k = 2 * mpmath.sinh(2 * beta) / mpmath.cosh(2 * beta) ** 2

    def integrand(angle: Any) -> Any:
        return mpmath.log((1 + mpmath.sqrt(1 - (k * mpmath.sin(angle)) ** 2)) / 2)

    integral = mpmath.quad(integrand, [0, mpmath.pi / 2, mpmath.pi])
    return -mpmath.log(2 * mpmath.cosh(2 * beta)) - integral / (2 * mpmath.pi)


@pytest.mark.parametrize("beta", [0.3, "0.3", Fraction(3, 10), Decimal("0.3"), np.float64(0.3)])
def test_all_digits_match_onsager(beta: Any) -> None:
    result = yanglee.point("square", beta=beta, digits=24)
    found = result.as_mpmath("free_energy")
    with mpmath.workdps(40):
        assert abs(found - onsager(mpmath.mpf("0.3"))) <= result.error < 1e-24
    assert complex(result.as_text("free_energy")) == result.free_energy


def test_mpmath_arguments_keep_their_digits() -> None:
    with mpmath.workdps(40):
        field = mpmath.mpc(1, 1) / 3
        expected = -mpmath.log(2 * mpmath.cosh(field))
        result = yanglee.point(beta=0, field=[field, 0.5], digits=25)
        assert abs(result.as_mpmath("free_energy")[0] - expected) < 1e-25


def test_arrays_broadcast() -> None:
    field = np.array([0, 0.1, 0.2 - 0.1j])
    result = yanglee.point("honeycomb", beta=[[0], [0.1]], field=field)
    assert result.free_energy.shape == result.bond_dim.shape == (2, 3)
    np.testing.assert_allclose(result.free_energy[0], -np.log(2 * np.cosh(field)), atol=1e-14)
    np.testing.assert_allclose(result.magnetization[0], np.tanh(field), atol=1e-12)
    assert yanglee.point(beta=[]).free_energy.shape == (0,)


def test_the_boundary_selects_the_ordered_state() -> None:
    result = yanglee.point("square", beta=0.6, boundary=-1)
    assert abs(result.magnetization + (1 - np.sinh(1.2) ** -4) ** 0.125) < 1e-9


def test_face_weights_in_floats_give_the_ising_model() -> None:
    beta, field = 0.2, 0.1 + 0.05j
    a, b, c, d = np.meshgrid(*[[1, -1]] * 4, indexing="ij")
    square = np.exp(beta / 2 * (a * b + b * c + c * d + d * a))
    for spin in (a, b, c, d):  # this order of rounding breaks the symmetry in the last bit
        square = square * np.exp(field / 4 * spin)
    triangle = np.exp(beta / 2 * (a * b + b * c + c * a) + field / 6 * (a + b + c))[..., 0]
    for weights, ising in [
        (square, yanglee.point("square", beta=beta, field=field)),
        (triangle, yanglee.point("triangular", beta=beta, field=field)),
    ]:
        result = yanglee.point(weights=weights, spins=[1, -1])
        assert abs(result.free_energy - ising.free_energy) < 1e-14
        assert abs(result.magnetization - ising.magnetization) < 1e-8


def test_hard_squares_from_an_array_and_from_a_file(repository: Path) -> None:
    a, b, c, d = np.indices((2, 2, 2, 2))
    from_array = yanglee.point(weights=a * b + b * c + c * d + d * a == 0, digits=22)
    model = repository / "models/hard-squares.ron"
    from_file = yanglee.point(model=model, parameters={"z": [0.5, 1]}, digits=22)
    with mpmath.workdps(40):
        exact = -mpmath.log(mpmath.mpf(HARD_SQUARES))
        assert abs(from_array.as_mpmath("free_energy") - exact) < 1e-22
        assert abs(from_file.as_mpmath("free_energy")[1] - exact) < 1e-22
    assert from_file.spin_probabilities is not None
    np.testing.assert_allclose(from_file.spin_probabilities[:, 1], from_file.magnetization)


def test_a_result_survives_pickling() -> None:
    result = yanglee.point(beta=0.1)
    assert pickle.loads(pickle.dumps(result)).as_text("free_energy") == result.as_text(
        "free_energy"
    )
