"""yastn's CTMRG on the square-lattice Ising model, as a baseline of the benchmark.

Reads a job as JSON from standard input, and writes what it cost as JSON to standard output.
yastn gets real tensors, the right boundary, and in hindsight the method, χ and number of sweeps
that take least CPU time. Set-up and measurements are not timed.
"""

import json
import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import yastn
from numpy.typing import NDArray
from yastn.tn import fpeps

Array = NDArray[Any]
Report = dict[str, Any]

SPINS = np.array([1.0, -1.0])
MAX_SWEEPS = 600
BOND_DIMS = range(4, 41)
# A short run is repeated, and the least time counts.
REPEATS = 4
# A run has settled when it moves by less than this share of the accuracy in so many sweeps.
SETTLED = (0.03, 20)


def halves(coupling: float, turn: complex) -> tuple[Array, Array]:
    """The two ends of a bond, by spin and parity. With `turn` = i an imaginary field is real."""
    terms = np.array([np.cosh(coupling), np.sinh(coupling)])
    end = SPINS[:, None] ** np.arange(2) * np.sqrt(np.abs(terms))
    return end * [1, turn], end * np.sign(terms) / [1, turn]


def wrap(array: Array, signature: tuple[int, ...]) -> Any:
    tensor = yastn.Tensor(yastn.make_config(sym="none"), s=signature)
    tensor.set_block(Ds=array.shape, val=array.real.copy())
    return tensor


def start(job: Report, method: str) -> tuple[Any, Array, Array]:
    """A fresh environment, the site's tensor, and the same with its spin."""
    field, ordered = complex(*job["field"]), job["couplings"][0] < 0
    (left, right), (top, bottom) = (halves(k, 1j if field.imag else 1) for k in job["couplings"])
    plain, spin = (
        np.einsum("s,st,sl,sb,sr->tlbr", np.exp(field * SPINS) * factor, top, left, bottom, right)
        for factor in (1, SPINS)
    )
    if "c4v" in method:
        tensor = wrap(plain, (1, 1, 1, 1))
        env = fpeps.EnvCTM_c4v(fpeps.Peps(fpeps.SquareLattice((1, 1), "infinite"), tensors=tensor))
        env[0, 0].t = wrap(left.sum(0).reshape(1, 2, 1), (-1, -1, -1))
        return env, plain, spin
    geometry = fpeps.CheckerboardLattice() if ordered else fpeps.SquareLattice((1, 1), "infinite")
    tensors = {site: wrap(plain, (1, 1, -1, -1)) for site in geometry.sites()}
    env = fpeps.EnvCTM(fpeps.Peps(geometry, tensors=tensors), init="eye")
    for site in geometry.sites():
        neighbour = np.eye(2)[(sum(site) + 1) % 2] if ordered else np.ones(2)
        for name, end in zip("tlbr", (bottom, right, top, left), strict=True):
            signature = getattr(env[site], name).get_signature()
            setattr(env[site], name, wrap((neighbour @ end).reshape(1, 2, 1), signature))
    return env, plain, spin


def measure(env: Any, plain: Array, spin: Array) -> dict[str, complex]:
    """M at the first site, and f from the variational κ = Z₁₁Z₀₀/(Z₁₀Z₀₁) that we use too."""

    def ring(*places: tuple[tuple[int, int], str]) -> Array:
        """The trace around these tensors of the environment, with their inner legs open."""
        arrays = [getattr(env[at], n).to_numpy() for at, names in places for n in names.split()]
        chain = arrays[0]
        for array in arrays[1:]:
            chain = np.tensordot(chain, array, 1)
        return np.asarray(np.trace(chain, axis1=0, axis2=-1))

    logs, means = [], []
    for x, y in env.sites():
        here, right, below, across = (x, y), (x, y + 1), (x + 1, y), (x + 1, y + 1)
        around = ring((here, "tl t tr r br b bl l"))
        whole, odd = (np.einsum("trbl,tlbr", around, tensor) for tensor in (plain, spin))
        bare = ring((across, "tl"), (below, "tr"), (here, "br"), (right, "bl"))
        row = ring((right, "bl l tl"), (here, "tr r br")).trace()
        column = ring((below, "tl t tr"), (here, "br b bl")).trace()
        logs.append(np.log(abs(whole * bare / row / column)))
        means.append(odd / whole)
    return {"f": -np.mean(logs), "M": means[0]}


def measure_c4v(env: Any, plain: Array, spin: Array) -> dict[str, complex]:
    """M from the one corner and the one half-row."""
    side = np.tensordot(env[0, 0].tl.to_numpy(), env[0, 0].t.to_numpy(), 1)
    half = np.tensordot(side, side, 1)
    around = np.tensordot(half, half, ((3, 0), (0, 3)))
    return {"M": (around * spin).sum() / (around * plain).sum()}


def sweeps(job: Report, method: str, chi: int) -> Iterator[tuple[float, dict[str, complex]]]:
    """The time so far and the measurements, after each sweep."""
    env, plain, spin = start(job, method)
    seconds, is_c4v = 0.0, "c4v" in method
    options = {"D_total": chi, **({"tol": 0, "eps_multiplet": 1e-10} if is_c4v else {})}
    for sweep in range(MAX_SWEEPS):
        # Only the 2x2 method lets χ grow.
        growing = env.max_D() < chi and sweep < chi
        started = time.process_time()
        env.update_(dict(options), method="2x2" if growing else method[:3])
        seconds += time.process_time() - started
        yield seconds, (measure_c4v if is_c4v else measure)(env, plain, spin)


def attempt(job: Report, method: str, chi: int, goals: list[Report]) -> Iterator[Report]:
    """The cost of each goal that this setting reaches and keeps."""
    times, rows = [], []
    accuracy = np.array([goal["accuracy"] for goal in goals])
    for seconds, found in sweeps(job, method, chi):
        times.append(seconds)
        rows.append([found[goal["name"]] - complex(*goal["truth"]) for goal in goals])
        moved = np.abs(np.array(rows[-SETTLED[1] :]) - rows[-1])
        if len(rows) > SETTLED[1] and (moved < SETTLED[0] * accuracy).all():
            break
    for goal, misses in zip(goals, np.abs(rows).T, strict=True):
        last = int(np.flatnonzero(~(misses <= goal["accuracy"])).max(initial=-1)) + 1
        if last < len(times):
            cost = {"sweeps": last + 1, "seconds": times[last], "error": misses[last]}
            yield {"name": goal["name"], "method": method, "chi": chi, **cost}


def run(job: Report) -> list[Report]:
    """The least cost of each goal, among the smallest χ that reaches it with each method."""
    costs: list[Report] = []
    # `EnvCTM_c4v` needs a symmetric real tensor, and is then several times as fast.
    is_c4v = job["couplings"][0] == job["couplings"][1] > 0 and not job["field"][1]
    for method in ("2x2 c4v", "1x2 c4v") if is_c4v else ("2x2", "1x2"):
        goals = job["goals"]
        for chi in BOND_DIMS[:: 1 if is_c4v else 2]:
            reached = list(attempt(job, method, chi, goals))
            if reached and is_c4v:
                reached += [
                    cost for _ in range(REPEATS) for cost in attempt(job, method, chi, goals)
                ]
            goals = [goal for goal in goals if all(goal["name"] != r["name"] for r in reached)]
            costs += reached
            if not goals:
                break
    by_goal = ([cost for cost in costs if cost["name"] == goal["name"]] for goal in job["goals"])
    return [min(found, key=lambda cost: cost["seconds"]) for found in by_goal]


if __name__ == "__main__":
    json.dump(run(json.load(sys.stdin)), sys.stdout)
