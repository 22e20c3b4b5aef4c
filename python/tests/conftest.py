from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray

import yanglee


@pytest.fixture(scope="session")
def repository() -> Path:
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def rays() -> NDArray[np.complex128]:
    directions = np.exp(1j * np.radians([0, 30, 60, 80, 100, 120]))
    return np.asarray(2.4295 + np.outer(directions, np.geomspace(0.3, 0.01, 12)))


@pytest.fixture(scope="session")
def serial(rays: NDArray[np.complex128]) -> yanglee.Sweep:
    return yanglee.sweep(z=rays, tau=0.2, digits=11, threads=1)
