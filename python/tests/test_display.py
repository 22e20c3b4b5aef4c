"""Results as tables and pictures, and progress."""

import dataclasses
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import yanglee


@pytest.fixture
def axes() -> Iterator[Axes]:
    figure = Figure()
    yield figure.subplots()
    figure.draw_without_rendering()


@pytest.fixture(scope="module")
def with_failure() -> yanglee.Sweep:
    with pytest.warns(yanglee.FailedPointsWarning):
        return yanglee.sweep(z=[3, 2.8, 2], tau=0.3, digits=8)


def cells(text: str) -> list[list[str]]:
    return [re.split("  +", line.strip()) for line in text.splitlines() if line]


def html_cells(page: str) -> list[list[str]]:
    rows = ElementTree.fromstring(f"<div>{page}</div>").iter("tr")
    return [[text for cell in row if (text := "".join(cell.itertext()))] for row in rows]


def test_a_point_is_written_as_on_the_command_line(repository: Path) -> None:
    gas = yanglee.point(model=repository / "models/hard-squares.ron", digits=20)
    rows = dict(cells(repr(gas)))
    # ln κ, from OEIS A085850
    assert re.fullmatch(r"-0\.407495101260688000\d+\(\d\d?\)", rows["free energy"])
    assert re.fullmatch(r"0\.7734\d+\(\d+\), 0\.2265\d+\(\d+\)", rows["spin probabilities"])
    assert rows["bond dimension"] == str(gas.bond_dim)


def test_every_result_has_one_table_in_text_and_html(
    serial: yanglee.Sweep, with_failure: yanglee.Sweep, repository: Path
) -> None:
    for result, expected in [
        (yanglee.point("square", beta=[[0.1], [0.2]], field=[0, 0.1j]), "1,1"),
        (yanglee.point(model=repository / "models/potts3.ron", parameters={"beta": [0]}), "0.333"),
        (yanglee.point(beta=[]), "free energy"),
        (yanglee.phi(3 + 0.5j, tau=0.3), "3+0.5i"),
        (yanglee.g([0.1], tau=0.3), "g"),
        (yanglee.edge("square", tau=1, digits=4), "theta"),
        (yanglee.sweep(vary={"beta": [0.1], "field": [0, 1]}, digits=6), "magnetization"),
        (with_failure, "Yang-Lee cut"),
        (serial, "…"),
        (yanglee.fit(serial, free_exponent=True), "exponent"),
    ]:
        text = repr(result)
        assert expected in text
        assert "np." not in text
        assert "nan" not in text
        assert html_cells(result._repr_html_()) == cells(text)
    assert len(repr(serial).splitlines()) == 12
    assert re.search(r"^Z₀ +2\.4291\d+\(\d+\)$", repr(yanglee.fit(serial)), re.MULTILINE)


def test_a_reason_stays_text(with_failure: yanglee.Sweep) -> None:
    reason = "<script>$x$ &\x1b[2J"
    odd = dataclasses.replace(with_failure, reason=np.array(["", "", reason]))
    assert "<script>" not in odd._repr_html_()
    assert "$x$" not in odd._repr_html_()
    assert html_cells(odd._repr_html_())[-1][-1].startswith("<script>$x$ &")
    assert "\x1b" not in repr(odd)


def test_a_data_frame_has_a_row_for_each_point(with_failure: yanglee.Sweep, tmp_path: Path) -> None:
    frame = with_failure.to_pandas()
    assert list(frame) == ["z", "phi", "error", "bond_dim", "iterations", "reason"]
    np.testing.assert_array_equal(frame["phi"], with_failure.phi)
    assert "cut" in frame["reason"][2]

    (model := tmp_path / "model.ron").write_text(
        '(version: 1, lattice: Square, spins: [0, 1], parameters: {"error": 1, "z": 1},'
        ' site_weight: "(error * z)^s")'
    )
    grid = yanglee.sweep(model=model, vary={"error": [1, 2], "z": [1, 3, 5]}, digits=10).to_pandas()
    assert grid["at_error"].dtype == float
    assert grid["at_error"].tolist() == [1, 1, 1, 2, 2, 2]
    np.testing.assert_allclose(grid["free_energy"], -np.log(1 + grid["at_error"] * grid["z"]))
    np.testing.assert_allclose(grid["probability_0_0"], 1 / (1 + grid["at_error"] * grid["z"]))


def test_points_may_differ_in_their_sublattices() -> None:
    result = yanglee.sweep(lattice="square", vary={"beta": [0.1, -1]}, digits=6)
    assert "nan" not in repr(result).lower()
    column = result.to_pandas()["probability_1_0"]
    assert column.dtype == float
    assert column.isna().tolist() == [True, False]


def test_a_line_is_drawn_as_a_curve(with_failure: yanglee.Sweep, axes: Axes) -> None:
    assert with_failure.plot(axes) is axes
    expected = np.column_stack([with_failure.z.real, with_failure.phi.real])[::-1]
    np.testing.assert_array_equal(axes.lines[0].get_xydata(), expected)
    assert np.asarray(axes.collections[0].get_offsets())[:, 0].tolist() == [2]


def test_a_second_parameter_tells_curves_apart(axes: Axes) -> None:
    grid = yanglee.sweep(vary={"beta": [0, 0.1], "field": [0.1j, 0.2j, 0.05j]}, digits=6)
    grid.plot(axes)
    assert [line.get_label() for line in axes.lines] == ["beta = 0", "beta = 0.1"]
    assert axes.get_xlabel() == "Im field"
    np.testing.assert_array_equal(axes.lines[1].get_ydata(), grid.value.real[1, [2, 0, 1]])


def test_a_plane_is_drawn_as_a_map(serial: yanglee.Sweep, axes: Axes) -> None:
    serial.plot(axes)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Re z", "Im z")
    np.testing.assert_array_equal(axes.collections[0].get_array(), serial.phi.real.ravel())


def test_a_fit_draws_its_residuals(serial: yanglee.Sweep, axes: Axes) -> None:
    fit = yanglee.fit(serial, max_distance=0.25)
    fit.plot(axes)
    fitted, left_out = axes.lines
    np.testing.assert_array_equal(fitted.get_ydata(), np.abs(fit.residuals[fit.used]))
    assert np.min(left_out.get_xdata()) > 0.25


def test_progress_is_drawn_with_tqdm_or_without(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    def drawn(progress: bool | None) -> str:
        yanglee.sweep(z=[3, 2.9], tau=0.3, digits=6, progress=progress)
        return capsys.readouterr().err

    assert drawn(None) == drawn(False) == ""
    assert re.search(r"100%.* 2/2 ", drawn(True))
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    assert drawn(True).endswith("\r2/2 points\n")


def test_a_damaged_shard_gives_a_warning(tmp_path: Path) -> None:
    (tmp_path / "store-1-of-2.ron").write_text("notes")
    with pytest.warns(RuntimeWarning, match="line 1 is damaged"):
        assert yanglee.sweep(z=[3], tau=0.3, digits=6, out=tmp_path).ok.all()
