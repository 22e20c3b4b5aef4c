"""Φ, G, the edge and the fit, against published values."""

from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray

import yanglee

Z0 = 2.4291691718


def test_phi_matches_the_appendix(repository: Path) -> None:
    rows = np.loadtxt(repository / "data/appendix.csv", delimiter=",", skiprows=1)[[196, 199]]
    result = yanglee.phi(rows[:, 2] + 1j * rows[:, 3], digits=8)
    assert np.all(np.abs(result.phi - (rows[:, 4] + 1j * rows[:, 5])) <= result.error + 4e-10)
    assert np.all(result.error < 1e-8)


def test_g_follows_its_series_in_both_phases() -> None:
    xi = 0.01
    high = -1.84522807823 * xi**2 + 8.3337117508 * xi**4 - 95.16897 * xi**6
    low = -1.35783834171 * xi - 0.04895328972 * xi**2 + 0.038863932 * xi**3 - 0.068362 * xi**4
    assert abs(yanglee.g(xi, digits=9).g - high) < 1e-9
    assert abs(yanglee.g(xi, phase="low", digits=9).g - low) < 1e-9


def test_the_mass_in_each_variable() -> None:
    by_eta = yanglee.mass(eta=[0, -3], digits=5)
    assert abs(by_eta.mass[0] - 4.40490858) <= by_eta.error[0] < 1e-5
    xi = 3 ** (-15 / 8)
    assert abs(3 * yanglee.mass(xi, digits=5).mass - by_eta.mass[1]) < 2e-5
    assert abs(3 * yanglee.mass(1j * xi, digits=4).mass - yanglee.mass(z=3, digits=4).mass) < 2e-4


def test_the_edge_of_the_square_lattice() -> None:
    result = yanglee.edge("square", tau=0.3, digits=8)
    # TensorNetworkQuantumSimulator.jl has 4.04698202e-2, of which we confirm six digits.
    assert f"{result.theta:.5e}" == "4.04698e-02"
    assert result.location == 1j * result.theta
    assert result.error < 1e-8


def test_the_edge_of_hard_hexagons(repository: Path) -> None:
    model = repository / "models/hard-hexagons.ron"
    result = yanglee.edge(model=model, along="z", start=-0.01, toward=-0.2, digits=8)
    assert abs(result.location - (11 - 5 * np.sqrt(5)) / 2) <= result.error < 1e-8


def test_each_form_of_the_data_gives_one_fit(serial: yanglee.Sweep, tmp_path: Path) -> None:
    fit = yanglee.fit(serial)
    assert abs(fit.z0 - Z0) < 1e-6, "the lattice adds a term in τ⁶"
    assert abs(fit.lambda_[1] - 0.1720881869) < 1e-5
    assert np.abs(fit.residuals).max() < 1e-10

    z, phi = serial.z.ravel(), serial.phi.ravel()
    table = np.column_stack([z.real, z.imag, phi.real, phi.imag, serial.error.ravel()])
    np.savetxt(tmp_path / "phi.txt", table, header="z_re z_im phi_re phi_im error")
    for other in yanglee.fit(serial.z, serial.phi, serial.error), yanglee.fit(tmp_path / "phi.txt"):
        assert abs(other.z0 - fit.z0) < 0.1 * fit.z0_error


def test_the_exponent_may_be_left_free(serial: yanglee.Sweep) -> None:
    assert yanglee.fit(serial, free_exponent=True).exponent == pytest.approx(5 / 6, abs=1e-4)


def test_the_errors_of_a_fit_at_one_tau_reach_the_limit(
    rays: NDArray[np.complex128], tmp_path: Path
) -> None:
    swept = yanglee.sweep(z=rays, tau=0.15, digits=11, out=tmp_path)
    # A sweep's bar is set by its τ. That of a few values of `phi` is set by their own errors.
    few = yanglee.phi(rays[::2, ::2], tau=0.15)
    for data in swept, tmp_path, yanglee.load(tmp_path), few:
        fit = yanglee.fit(data, threads=2)
        # From `cargo xtask reproduce --beyond`.
        assert abs(fit.z0 - 2.4291691693097) < fit.z0_error
        assert abs(fit.g[0] - 0.0928378371173) < fit.g_error[0]
        assert data is few or fit.z0_error < 1e-7


def test_the_table_takes_arrays_and_agrees_with_the_solver() -> None:
    eta = np.array([[0.5, -1 + 2j], [3j, -2]])
    stored, solved = yanglee.phi(eta=eta, table=True), yanglee.phi(eta=eta, digits=7)
    assert stored.second_derivative_error is not None
    assert stored.phi.shape == stored.second_derivative_error.shape == eta.shape
    assert np.all(abs(stored.phi - solved.phi) < solved.error)
    assert stored.regular is not None
    assert solved.regular is not None
    assert np.all(abs(stored.regular - solved.regular) < solved.error)
    above, below = (
        yanglee.g("-0.3", phase="low", metastable=True, side=side, table=True)
        for side in ("above", "below")
    )
    assert above.g == below.g.conjugate() != below.g
    assert "second derivative" in repr(above)
    with pytest.raises(yanglee.InputError, match=r"index 1.*does not cover"):
        yanglee.phi(eta=[1, -4 + 7j], table=True)


def test_each_value_names_its_source() -> None:
    z = [[3, 2.4295]]
    assert np.asarray(yanglee.phi(z, digits=6).source).tolist() == [["solver", "table"]]
    assert np.asarray(yanglee.phi(z, table=True).source).tolist() == [["table", "table"]]
    assert yanglee.g(0.1, digits=6).source == "solver"
    assert yanglee.g(0.1893j, digits=6).source == yanglee.g(0.1, table=True).source == "table"


def test_values_of_the_table_can_be_fitted() -> None:
    z = 2.4295 + np.outer(np.geomspace(0.05, 0.5, 8), np.exp(1j * np.linspace(0, 2.8, 5)))
    fit = yanglee.fit(yanglee.phi(z, table=True))
    assert abs(fit.z0 - 2.4291691693097) < fit.z0_error < 1e-6


def test_the_equation_of_state_broadcasts() -> None:
    state = yanglee.equation_of_state([[1], [-1]], [0, 0.1, -0.1])
    assert abs(state.magnetization[0, 0] - 1.3578383417065955) < state.magnetization_error[0, 0]
    assert np.array_equal(state.magnetization[:, 1], -state.magnetization[:, 2])
