"""Dask workers that keep dying, as under a job's time limit, and workers of another version."""

import os
import signal
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import dask.config
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import yanglee
from yanglee import _dask, _native

RAY = 2.4295 + np.geomspace(0.3, 0.02, 16) * 1j
"""One stretch."""


@pytest.fixture
def client(tmp_path: Path) -> Iterator[Client]:
    with (
        # Else a local cluster stops replacing a worker that it finds dead a while after a death.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path / "workers"),
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


class TimeLimit(WorkerPlugin):
    """Kills each worker in its point after the first few, so that no test depends on a clock."""

    def __init__(self, points: int, graves: Path) -> None:
        self.points, self.graves = points, graves

    def setup(self, worker: Any) -> None:
        compute = _native.compute_stretch

        def compute_and_die(
            sweep: str, indices: list[int], save: Callable[[list[str]], object]
        ) -> None:
            compute(sweep, indices[: self.points], save)
            if len(indices) > self.points:
                (self.graves / str(os.getpid())).touch()
                os.kill(os.getpid(), signal.SIGKILL)
            self.points -= len(indices)

        _native.compute_stretch = compute_and_die


def test_a_sweep_outlasts_ten_deaths(client: Client, tmp_path: Path) -> None:
    z, out = np.stack([RAY, RAY.conj()]), tmp_path / "out"
    (graves := tmp_path / "graves").mkdir()
    client.register_plugin(TimeLimit(points=2, graves=graves))
    counts: list[int] = []
    result = yanglee.sweep(
        z=z, tau=0.2, digits=10, client=client, out=out, progress=lambda n, _: counts.append(n)
    )
    assert len(list(graves.iterdir())) >= 10
    assert counts == sorted(counts)
    assert counts[-1] == z.size
    serial = yanglee.sweep(z=z, tau=0.2, digits=10, threads=1)
    assert np.all(np.abs(result.phi - serial.phi) <= result.error + serial.error + 1e-15)
    assert yanglee.load(out).ok.all()


def test_workers_that_finish_nothing_end_the_sweep(
    client: Client, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(_dask, "MAX_FRUITLESS_ROUNDS", 2)
    client.run_on_scheduler(lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0))
    client.register_plugin(TimeLimit(points=0, graves=tmp_path))
    with pytest.raises(yanglee.ComputationError, match="more time or memory"):
        yanglee.sweep(z=RAY, tau=0.2, digits=10, client=client)


def test_a_worker_of_another_version_is_refused(client: Client) -> None:
    client.run(lambda: setattr(yanglee, "__version__", "0.0.9"))
    with pytest.raises(yanglee.ComputationError, match=rf"0\.0\.9.*has {yanglee.__version__}"):
        yanglee.sweep(z=RAY, tau=0.2, digits=10, client=client)
