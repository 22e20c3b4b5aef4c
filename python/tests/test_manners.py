"""Clear exceptions, Ctrl-C and the GIL."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import yanglee
from yanglee import edge, fit, g, mass, phi, point, sweep

WRONG: Any = "hexagonal"
SCALAR: Any = 0.1
LOPSIDED = np.arange(1.0, 17.0).reshape(2, 2, 2, 2)
CASES: list[tuple[Callable[[], object], str]] = [
    (lambda: point(), "either beta or tau"),
    (lambda: point(beta=0.1, tau=0.1), "either beta or tau"),
    (lambda: point(beta=np.nan), "beta must be finite"),
    (lambda: point(beta="0,3"), "0,3"),
    (lambda: point(tau=0.1j), "`tau` is complex"),
    (lambda: point("square", couplings=[0.1, 0.2, 0.3]), "2 entries"),
    (lambda: point(couplings=SCALAR), "3 entries"),
    (lambda: point(tensor=np.ones((2, 2, 3, 2))), "opposite legs"),
    (lambda: point(tensor=np.ones((7, 7, 1, 1, 1, 1))), "36"),
    (lambda: point(tensor=np.ones((17, 1, 17, 1))), "1 to 16"),
    (lambda: point(tensor=np.zeros((2, 2, 2, 2))), "zero"),
    (lambda: point(beta=[0.1, None]), "beta must be a number"),
    (lambda: point(beta=[0.1, 0.2], field=[0, 1, 2]), "do not broadcast"),
    (lambda: point(beta=np.ma.masked_equal([0.1, 0.2], 0.2)), "masked"),
    (lambda: point(beta=np.zeros((10**5, 1)), field=np.zeros(10**5)), "limit"),
    (lambda: point(WRONG, beta=0.1), "hexagonal.*square"),
    (lambda: point(beta=0.1, digits=99), "digits"),
    (lambda: point(beta=0.1, digits=-1), "digits"),
    (lambda: point(beta=0.1, threads=0), "threads"),
    (lambda: point(beta=0.1, boundary=2), "boundary"),
    (lambda: point(tau=0.1, field=0.5j), "cut"),
    (lambda: point(beta=0.1, model="a.ron"), "beta cannot be used with a model"),
    (lambda: point(model="missing.ron"), "missing.ron"),
    (lambda: point(weights=np.ones((2, 3, 2))), "shape"),
    (lambda: point(weights=np.ones((2, 2, 2)), spins=[1]), "spins"),
    (lambda: point(weights=LOPSIDED), "symmetr|invariant"),
    (lambda: phi([3, 2]), "index 1.*cut"),
    (lambda: phi(2.4291691718), "edge"),
    (lambda: phi(3, tau=-0.1), "τ"),
    (lambda: g(0.1j, phase="low"), "choose a side"),
    (lambda: mass(), "one of xi, z and eta"),
    (lambda: mass(eta=1j), "real"),
    (lambda: mass(z=3, phase="low"), "phase goes with xi"),
    (lambda: mass(0, particle=0), "particle"),
    (lambda: edge(tau=-0.1), "above T_c"),
    (lambda: edge(model="a.ron"), "along"),
    (lambda: sweep(z=[3]), "tau"),
    (lambda: sweep("plan.ron", digits=3), "digits cannot be used with a plan"),
    (lambda: sweep(vary={"feild": [0]}, parameters={"beta": 0.1}), "field"),
    (lambda: fit([3, 4], [1, 2]), "points"),
    (lambda: fit([3, 4], [1]), "one shape"),
    (lambda: fit("missing.csv"), "missing.csv"),
    (lambda: point(beta=0.1).as_text("error"), "free_energy"),
]


@pytest.mark.parametrize(("call", "cause"), CASES, ids=[cause for _, cause in CASES])
def test_bad_input_names_its_cause(call: Callable[[], object], cause: str) -> None:
    with pytest.raises(yanglee.InputError, match=cause):
        call()


def test_no_result_is_an_error_of_its_own() -> None:
    z = 3 + np.exp(1j * np.arange(40)) / 4
    with pytest.raises(yanglee.ComputationError):
        fit(z, np.exp(z))


# The timer thread can send the signal only if the call releases the GIL. Each call would take
# hours, so the time limit below only catches a hang.
INTERRUPTED = """
import signal, threading, numpy as np, yanglee
threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
try:
    yanglee.{call}
except KeyboardInterrupt:
    print("stopped, then", yanglee.point(beta=0).magnetization.real.round())
"""


@pytest.mark.parametrize(
    "call",
    [
        "point(tau=[0, 1e-6], bond_dim=256, digits=25)",
        "phi(np.linspace(2.43, 2.44, 1000), digits=15)",
        "edge(tau=0.01, digits=14)",
        "sweep(z=np.linspace(2.43, 2.44, 5000), tau=0.005, digits=16)",
    ],
)
def test_ctrl_c_stops_a_call(call: str) -> None:
    command = [sys.executable, "-c", INTERRUPTED.format(call=call)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.stdout.startswith("stopped, then"), done.stderr


def test_a_point_that_lacks_memory_says_so_and_is_tried_again(tmp_path: Path) -> None:
    with pytest.raises(yanglee.ComputationError, match="not enough memory: the point needs"):
        yanglee.point(tau=0, field=1e-4, bond_dim=1024, memory="1G")
    with pytest.raises(yanglee.InputError, match="with a unit"):
        yanglee.point(tau=0.5, memory="1000")
    with pytest.warns(yanglee.FailedPointsWarning, match="not enough memory"):
        yanglee.sweep(z=[3, 4], tau=0.3, digits=6, out=tmp_path, memory="1K")
    assert yanglee.sweep(z=[3, 4], tau=0.3, digits=6, out=tmp_path).ok.all()
