"""Sweeps on this machine: shapes, failed points, and the store."""

from pathlib import Path

import numpy as np
import pytest

import yanglee


def test_a_grid_has_an_axis_for_each_parameter() -> None:
    field = np.array([0.1, 0.2j, 0.3])
    result = yanglee.sweep(vary={"beta": [0, 0.1], "field": field}, lattice="square")
    assert result.at["beta"].tolist() == [[0, 0, 0], [0.1, 0.1, 0.1]]
    np.testing.assert_allclose(result.free_energy[0], -np.log(2 * np.cosh(field)), atol=1e-14)
    single = yanglee.point("square", beta=0.1, field=0.2j)
    assert abs(result.magnetization[1, 1] - single.magnetization) < 1e-10
    assert not hasattr(result, "phi")


def test_a_failed_point_is_nan_with_its_reason() -> None:
    with pytest.warns(yanglee.FailedPointsWarning, match="1 of 2 points failed.*cut"):
        result = yanglee.sweep(z=[3, 2], tau=0.3, digits=8)
    assert result.ok.tolist() == [True, False]
    assert np.isfinite(result.phi).tolist() == [True, False]
    assert "cut" in result.reason[1]


def test_an_interrupted_sweep_resumes(serial: yanglee.Sweep, tmp_path: Path) -> None:
    def stop(finished: int, _total: int) -> None:
        if finished:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        yanglee.sweep(z=serial.z, tau=0.2, digits=11, out=tmp_path, threads=1, progress=stop)
    saved = yanglee.load(tmp_path).ok.sum()
    assert saved > 0

    counts: list[tuple[int, int]] = []
    result = yanglee.sweep(
        z=serial.z, tau=0.2, digits=11, out=tmp_path, progress=lambda *count: counts.append(count)
    )
    assert counts[-1] == (serial.z.size - saved, serial.z.size - saved)
    assert np.all(np.abs(result.phi - serial.phi) <= result.error + serial.error + 1e-15)
    assert yanglee.fit(tmp_path).z0 == pytest.approx(yanglee.fit(result).z0, abs=1e-14)
    with pytest.raises(yanglee.InputError, match="tau"):
        yanglee.sweep(z=serial.z, tau=0.3, digits=11, out=tmp_path)


def test_a_plan_file(repository: Path) -> None:
    result = yanglee.sweep(repository / "plans/hard-squares.ron")
    at_one = np.isclose(result.at["z"], 1)
    assert np.exp(-result.free_energy[at_one]) == pytest.approx([1.503048082475332], abs=1e-11)


def test_rays_through_the_cut_are_fitted_in_any_order(tmp_path: Path) -> None:
    degrees, radii = [30, 110, 180, 250, 330], np.geomspace(0.6, 0.2, 4)
    result = yanglee.sweep(degrees=degrees, radii=radii, through_cut=True, digits=8, out=tmp_path)
    assert result.behind_cut.tolist() == [[angle >= 180] * 4 for angle in degrees]
    assert "behind cut" in repr(result)
    fit = yanglee.fit(result)
    assert abs(fit.z0 - 2.4291691693097) < fit.z0_error < 1e-6
    assert yanglee.fit(tmp_path / "phi.csv").z0 == pytest.approx(fit.z0, abs=1e-12)

    z, phi, error, behind = (x.T for x in (result.z, result.phi, result.error, result.behind_cut))
    mixed = yanglee.fit(z, phi, error, behind_cut=behind)
    assert mixed.z0 == pytest.approx(fit.z0, abs=1e-10)
    assert (mixed.z == z.ravel()).all()
    assert (mixed.behind_cut == behind.ravel()).all()
    with pytest.raises(yanglee.InputError, match="True or False"):
        yanglee.fit(z, phi, error, behind_cut=270 * behind)


def test_without_through_cut_rays_stay_on_the_first_sheet() -> None:
    with pytest.warns(RuntimeWarning, match="through_cut"):
        result = yanglee.sweep(degrees=[90, 270], radii=0.5, tau=0.3, digits=8)
    assert result.phi[1] == pytest.approx(result.phi[0].conjugate(), abs=1e-8)
    with pytest.raises(yanglee.InputError, match="through the cut"):
        yanglee.sweep(degrees=270, radii=0.5, tau=0.3, through_cut=True)
