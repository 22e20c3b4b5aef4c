"""The paper's CTMRG for the Ising model on LAPACK, as the baseline of the benchmark.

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

SPINS = np.array([1.0, -1.0])
MAX_STEPS = 6000


@dataclass
class Environment:
    """`corner[a]` is the diagonal of A(a), and `edge[a, b]` is F(a, b)."""

    corner: Array
    edge: Array


class Faces:
    """The square or triangular lattice, with a corner for each spin value."""

    def __init__(self, lattice: str, beta: float, field: complex) -> None:
        """In the weight w(a, b, c, d), a and d are opposite. Eqs. (59) and (71)."""
        a, b, c, d = np.ix_(*[SPINS] * 4)
        sides = beta * (a + d) * (b + c) / 2
        self.corners = 4 if lattice == "square" else 6
        if lattice == "square":
            self.weight = np.exp(sides + field * (a + b + c + d) / 4)
        else:
            self.weight = np.exp(sides + beta * a * d + field * (2 * a + b + c + 2 * d) / 6)
        self.start = Environment(np.ones((2, 1)), np.ones((2, 2, 1, 1)))

    def step(self, now: Environment, bond_dim: int) -> Environment:
        """Enlarges and diagonalises the corner, and projects A and F: Eqs. (61) to (67)."""
        weight, size = self.weight, 2 * now.corner.shape[1]
        inner = (now.edge * now.corner[None, :, None, :])[:, None] @ now.edge.swapaxes(2, 3)[None]
        enlarged = np.empty((2, 2, size // 2, 2, size // 2), np.result_type(weight, inner))
        for c in range(2):
            for b in range(2):
                enlarged[:, c, :, b] = np.tensordot(weight[b, :, :, c], inner[c, b], (0, 0))
        values, vectors = largest(enlarged.reshape(2, size, size), bond_dim)
        rows = weight.transpose(2, 0, 3, 1)[:, :, :, None, :, None] * now.edge.transpose(0, 2, 1, 3)
        edge = vectors.swapaxes(1, 2)[:, None] @ rows.reshape(2, 2, size, size) @ vectors[None]
        return Environment(values / values[0, 0], edge / edge[0, 0, 0, 0])

    def free_energy(self, now: Environment) -> complex:
        """−ln κ by Eq. (68) or (73)."""
        a, f, p = now.corner, now.edge, self.corners // 2
        r2 = np.einsum("ai,abij,bj,baji->", a**p, f, a**p, f)
        left = a[:, None, :, None] ** (p - 1) * f * a[None, :, None, :]
        halves = left[:, :, None] @ f.transpose(1, 0, 3, 2)[None]
        r4 = np.einsum("abcd,acdij,dbaji->", self.weight, halves, halves)
        return complex(-np.log(complex((a**self.corners).sum() * r4 / r2**2)))


class Vertices:
    """The honeycomb lattice, as triangles of the dual one with a state on each side.

    There is one corner, and `edge[s]` is F(s). A bond is S Sᵀ.
    """

    def __init__(self, beta: float, field: complex) -> None:
        root = np.array([[1, 1], [1, -1]]) * np.sqrt([np.cosh(beta), np.sinh(beta)])
        self.weight = np.einsum("a,as,at,au->stu", np.exp(field * SPINS), root, root, root)
        self.start = Environment(np.ones((1, 1)), np.array([1.0, 0.0]).reshape(2, 1, 1))

    def triangle(self, left: Array, right: Array) -> Array:
        """Σ w(s, t, u) left(t) right(u)."""
        return np.tensordot(self.weight, left[:, None] @ right[None], 2)

    def clipped(self, now: Environment) -> Array:
        return self.triangle(now.edge * now.corner[0], now.edge.swapaxes(1, 2))

    def step(self, now: Environment, bond_dim: int) -> Environment:
        size = 2 * now.corner.shape[1]
        enlarged = np.tensordot(self.weight, self.clipped(now), 1).swapaxes(1, 2)
        values, vectors = largest(enlarged.reshape(1, size, size), bond_dim)
        blocks = vectors.reshape(2, size // 2, -1)
        edge = self.triangle(blocks.swapaxes(1, 2), self.triangle(now.edge, blocks))
        return Environment(values / values[0, 0], edge / edge[0, 0, 0])

    def free_energy(self, now: Environment) -> complex:
        """Half of Eq. (73), since a site of the dual lattice has two spins."""
        a, clipped = now.corner[0], self.clipped(now)
        r2 = np.einsum("i,sij,j,sji->", a**3, now.edge, a**3, now.edge)
        r4 = np.einsum("i,sij,j,sji->", a**2, clipped, a**2, clipped)
        return complex(-np.log(complex((a**6).sum() * r4 / r2**2)) / 2)


def largest(corners: Array, count: int) -> tuple[Array, Array]:
    """So many eigenvalues of each symmetric matrix, and their vectors with VᵀV = 1."""
    values, vectors = (np.linalg.eig if np.iscomplexobj(corners) else np.linalg.eigh)(corners)
    kept = np.argsort(-np.abs(values))[:, :count]
    vectors = np.take_along_axis(vectors, kept[:, None, :], 2)
    vectors /= np.sqrt((vectors * vectors).sum(1, keepdims=True))
    return np.take_along_axis(values, kept, 1), vectors


def converge(
    model: Faces | Vertices, now: Environment, bond_dim: int, job: Report
) -> tuple[Environment, Report]:
    """Iterates until the last fifth of the free energies agree."""
    values: list[complex] = []
    seconds, stride, accuracy = [0.0], job["steps_per_check"], job["accuracy"]
    while len(values) * stride < MAX_STEPS:
        started = time.process_time()
        for _ in range(stride):
            now = model.step(now, bond_dim)
        seconds.append(seconds[-1] + time.process_time() - started)
        values.append(model.free_energy(now))
        far = np.flatnonzero(np.abs(np.array(values) - values[-1]) > accuracy)
        needed = int(far.max(initial=-1)) + 2
        if len(values) >= needed * 1.25 + 25 / stride:
            limit = [values[-1].real, values[-1].imag]
            return now, {"steps": needed * stride, "seconds": seconds[needed], "f": limit}
    sys.exit(f"the baseline does not converge in {MAX_STEPS} steps at N = {bond_dim}")


def run(job: dict[str, Any]) -> Report:
    """The cost of each point, started from the one before."""
    lattice, beta, now = job["lattice"], job["beta"], None
    costs = []
    for point in job["points"]:
        field = complex(*point["field"]) if point["field"][1] else point["field"][0]
        model = Vertices(beta, field) if lattice == "honeycomb" else Faces(lattice, beta, field)
        now, cost = converge(model, now or model.start, point["bond_dim"], job)
        tracemalloc.start()
        model.step(now, point["bond_dim"])
        costs.append({**cost, "bytes": tracemalloc.get_traced_memory()[1]})
        tracemalloc.stop()
    return {"points": costs, "numpy": np.__version__}


if __name__ == "__main__":
    json.dump(run(json.load(sys.stdin)), sys.stdout)
