"""Sweeps on a real cluster of two worker processes, on loopback."""

import os
import signal
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import yanglee


@pytest.fixture
def client(tmp_path: Path) -> Iterator[Client]:
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path / "workers"),
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


class DieInSecondStretch(WorkerPlugin):
    """Kills one worker as it starts its second stretch, which is thus certain to be in flight."""

    def __init__(self, mark: Path) -> None:
        self.mark, self.stretches = mark, 0

    def transition(self, key: Any, start: str, finish: str, **kwargs: Any) -> None:
        self.stretches += finish == "executing" and str(key).startswith("yanglee_stretch")
        if self.stretches == 2:
            try:
                self.mark.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


def test_a_killed_worker_loses_nothing(
    client: Client, serial: yanglee.Sweep, tmp_path: Path
) -> None:
    before = set(client.run(os.getpid).values())
    assert len(before - {os.getpid()}) == 2
    client.register_plugin(DieInSecondStretch(tmp_path / "killed"))

    out = tmp_path / "out"
    result = yanglee.sweep(z=serial.z, tau=0.2, digits=11, client=client, out=out)

    assert (tmp_path / "killed").exists()
    assert len(before - set(client.run(os.getpid).values())) == 1
    # The stretches depend on the plan alone, so even the last digits agree.
    np.testing.assert_array_equal(result.as_text("phi"), serial.as_text("phi"))
    assert len((out / "phi.csv").read_text().splitlines()) == 1 + serial.z.size
    assert yanglee.fit(out).z0 == yanglee.fit(serial).z0


def test_the_model_travels_with_the_plan(client: Client, repository: Path) -> None:
    model = repository / "models/hard-squares.ron"
    result = yanglee.sweep(model=model, vary={"z": [0.5, 1]}, client=client)
    assert np.exp(-result.free_energy[1]) == pytest.approx(1.503048082475332, abs=1e-14)
