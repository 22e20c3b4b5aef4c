"""The paper's CTMRG for the triangular Ising model on LAPACK, as the baseline of the benchmark.

Reads a job as JSON from standard input, and writes what it cost as JSON to standard output.
Each point is charged only for the steps until its free energy was, in hindsight, within the job's
accuracy of its limit. The checks are not timed. No stopping rule could do better.
"""

import json
import sys
import time
import tracemalloc
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Report = dict[str, Any]

STEPS_PER_CHECK = 5
MAX_STEPS = 6000


@dataclass
class Environment:
    """`corner[a]` is the diagonal of A(a), and `edge[a, b]` is F(a, b)."""

    corner: Array
    edge: Array


def rhombus(beta: float, field: complex) -> Array:
    """The weight w(a, b, c, d) of two triangles that share the bond from a to d, Eq. (71)."""
    a, b, c = np.ix_(*[np.array([1.0, -1.0])] * 3)
    site = field if field.imag else field.real
    triangle = np.exp(beta * (a * b + b * c + c * a) / 2 + site * (a + b + c) / 6)
    return np.asarray(np.einsum("abd,acd->abcd", triangle, triangle))


def step(weight: Array, now: Environment, bond_dim: int) -> Environment:
    """Enlarges the corner, diagonalises it, and projects A and F: Eqs. (61) and (64) to (67)."""
    size = 2 * now.corner.shape[1]
    inner = (now.edge * now.corner[None, :, None, :])[:, None] @ now.edge.swapaxes(2, 3)[None]
    enlarged = np.empty((2, 2, size // 2, 2, size // 2), np.result_type(weight, inner))
    for c in range(2):
        for b in range(2):
            enlarged[:, c, :, b] = np.tensordot(weight[b, :, :, c], inner[c, b], (0, 0))
    solve = np.linalg.eig if np.iscomplexobj(enlarged) else np.linalg.eigh
    values, vectors = solve(enlarged.reshape(2, size, size))
    kept = np.argsort(-np.abs(values))[:, :bond_dim]
    values = np.take_along_axis(values, kept, 1)
    vectors = np.take_along_axis(vectors, kept[:, None, :], 2)
    vectors /= np.sqrt((vectors * vectors).sum(1, keepdims=True))
    rows = weight.transpose(2, 0, 3, 1)[:, :, :, None, :, None] * now.edge.transpose(0, 2, 1, 3)
    edge = vectors.swapaxes(1, 2)[:, None] @ rows.reshape(2, 2, size, size) @ vectors[None]
    return Environment(values / values[0, 0], edge / edge[0, 0, 0, 0])


def free_energy(weight: Array, now: Environment) -> complex:
    """−ln κ by Eq. (73)."""
    a, f = now.corner, now.edge
    r2 = np.einsum("ai,abij,bj,baji->", a**3, f, a**3, f)
    left = a[:, None, :, None] ** 2 * f * a[None, :, None, :]
    halves = left[:, :, None] @ f.transpose(1, 0, 3, 2)[None]
    r4 = np.einsum("abcd,acdij,dbaji->", weight, halves, halves)
    return complex(-np.log(complex((a**6).sum() * r4 / r2**2)))


def converge(
    weight: Array, now: Environment, bond_dim: int, accuracy: float
) -> tuple[Environment, Report]:
    """Iterates until the last fifth of the free energies agree."""
    values: list[complex] = []
    seconds = [0.0]
    while len(values) * STEPS_PER_CHECK < MAX_STEPS:
        started = time.perf_counter()
        for _ in range(STEPS_PER_CHECK):
            now = step(weight, now, bond_dim)
        seconds.append(seconds[-1] + time.perf_counter() - started)
        values.append(free_energy(weight, now))
        far = np.flatnonzero(np.abs(np.array(values) - values[-1]) > accuracy)
        needed = int(far.max(initial=-1)) + 2
        if len(values) >= needed * 1.25 + 5:
            limit = [values[-1].real, values[-1].imag]
            return now, {"steps": needed * STEPS_PER_CHECK, "seconds": seconds[needed], "f": limit}
    sys.exit(f"the baseline does not converge in {MAX_STEPS} steps at N = {bond_dim}")


def run(job: dict[str, Any]) -> Report:
    """The cost of each point, started from the one before."""
    now = Environment(np.ones((2, 1)), np.ones((2, 2, 1, 1)))
    costs = []
    for point in job["points"]:
        weight = rhombus(job["beta"], complex(*point["field"]))
        now, cost = converge(weight, now, point["bond_dim"], job["accuracy"])
        tracemalloc.start()
        step(weight, now, point["bond_dim"])
        costs.append({**cost, "bytes": tracemalloc.get_traced_memory()[1]})
        tracemalloc.stop()
    return {"points": costs, "numpy": np.__version__}


if __name__ == "__main__":
    json.dump(run(json.load(sys.stdin)), sys.stdout)
