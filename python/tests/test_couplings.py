"""Complex and unequal couplings, states on sublattices, and tensors."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest

import yanglee


def onsager(kx: complex, ky: complex) -> complex:
    """The double integral, for couplings whose integrand stays off the negative axis."""
    angles = 2 * np.pi * np.arange(400) / 400
    along_x, along_y = np.sinh(2 * kx) * np.cos(angles), np.sinh(2 * ky) * np.cos(angles)
    integrand = np.cosh(2 * kx) * np.cosh(2 * ky) - along_x[:, None] - along_y
    return complex(-np.log(2) - np.log(integrand).mean() / 2)


def largest(matrix: Any) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def test_beta_may_be_complex() -> None:
    beta = [0.2, 0.2 + 0.1j]
    result = yanglee.point("square", beta=beta, digits=12)
    np.testing.assert_allclose(result.free_energy, [onsager(k, k) for k in beta], atol=1e-12)
    assert "Lee-Yang" in result.phase_check[0]
    assert "cylinder" in result.phase_check[1]


def test_each_coupling_broadcasts() -> None:
    ky = [0.3, -0.1 + 0.1j]
    result = yanglee.point("square", couplings=(0.2, ky), digits=11)
    np.testing.assert_allclose(result.free_energy, [onsager(0.2, k) for k in ky], atol=1e-11)
    swept = yanglee.sweep(lattice="square", couplings=(0.2, 0.3), vary={"field": [0]}, digits=11)
    assert abs(swept.free_energy[0] - onsager(0.2, 0.3)) < 1e-11


def test_sublattices_are_padded_to_one_array() -> None:
    point = yanglee.point("square", beta=[-0.8, 0.8], digits=12)
    sweep = yanglee.sweep(lattice="square", vary={"beta": [-0.8, 0.8]}, digits=12)
    order = (1 - np.sinh(1.6) ** -4) ** 0.125
    for result in (point, sweep):
        assert result.sublattices.tolist() == [2, 1]
        np.testing.assert_allclose(result.magnetization, [0, order], atol=1e-7)
        each = np.abs(result.sublattice_probabilities @ [1, -1])
        np.testing.assert_allclose(each, [[order, order], [order, np.nan]], atol=1e-7)


def test_a_pattern_and_a_staggered_field_choose_the_state() -> None:
    for chosen in (
        yanglee.point("square", beta=-0.8, boundary="pattern:10/01", digits=8),
        yanglee.point("square", beta=-0.8, staggered_field=-0.01, digits=8),
    ):
        assert chosen.sublattice_probabilities[0, 1].real > 0.99


def test_a_parameter_may_be_a_formula(repository: Path) -> None:
    model = repository / "models/potts3.ron"
    point = yanglee.point(model=model, parameters={"beta": 0, "field": "ln(5)"})
    sweep = yanglee.sweep(model=model, parameters={"field": "ln(5)"}, vary={"beta": [0]})
    np.testing.assert_allclose([point.free_energy, sweep.free_energy[0]], -np.log(7), atol=1e-14)


def test_faces_without_symmetry_need_the_opt_in() -> None:
    a, b, c, d = np.meshgrid(*[[1, -1]] * 4, indexing="ij")
    weights = np.exp(0.2 * (a * b + c * d) / 2 + 0.3 * (b * c + d * a) / 2)
    with pytest.raises(yanglee.InputError, match="symmetric=False"):
        yanglee.point(weights=weights)
    result = yanglee.point(weights=weights, symmetric=False, digits=11)
    assert abs(result.free_energy - onsager(0.2, 0.3)) < 1e-11


def test_a_tensor_gives_the_ising_model() -> None:
    root = np.array([[1, 1], [1, -1]]) * np.sqrt([np.cosh(0.3), np.sinh(0.3)])
    tensor = np.einsum("si,sj,sk,sl->ijkl", root, root, root, root)
    assert abs(yanglee.point(tensor=tensor).free_energy - onsager(0.3, 0.3)) < 1e-14


def test_a_cell_of_tensors_is_joined_in_the_documented_order() -> None:
    """Each row and each column is a chain of matrices, and the product of three has an order."""
    random = np.random.default_rng(1)
    row, column = random.uniform(0.1, 1, (3, 3, 3)), random.uniform(0.1, 1, (2, 2, 2))
    tensors = np.einsum("xlr,ydu->xyldru", row, column)
    exact = -np.log(largest(row[0] @ row[1] @ row[2])) / 3
    exact -= np.log(largest(column[0] @ column[1])) / 2
    assert abs(yanglee.point(tensor=tensors, digits=12).free_energy - exact) < 1e-12
    mirrored = tensors.transpose(1, 0, 3, 2, 5, 4)
    assert abs(yanglee.point(tensor=mirrored, digits=12).free_energy - exact) < 1e-12


def test_missed_digits_are_never_silent() -> None:
    with pytest.raises(yanglee.ComputationError, match="rounding"):
        yanglee.point("square", beta=10000, digits=27)
    with pytest.warns(UserWarning, match="fewer than 20 digits"):
        yanglee.point("square", beta=0.3, bond_dim=3, digits=20)


def test_the_edge_takes_couplings() -> None:
    square = yanglee.edge("square", couplings=(0.1, 0.2), digits=4)
    triangular = yanglee.edge(couplings=(0, 0.1, 0.2), digits=4)
    assert abs(square.theta - triangular.theta) < 1e-4
    assert square.location == 1j * square.theta
