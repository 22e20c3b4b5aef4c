"""Showing how far a sweep has come."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeAlias

Progress: TypeAlias = Callable[[int, int], object] | bool | None


@contextmanager
def reporter(progress: Progress, total: int) -> Iterator[Callable[[int], None]]:
    """A function that passes each new count of finished points on, or draws it."""
    if progress is None:
        progress = _is_in_notebook() and total > 0
    last = -1

    def report(finished: int) -> None:
        nonlocal last
        if show and finished != last:
            show(finished, total)
        last = finished

    with _bar(total) if progress is True else nullcontext(progress) as show:
        yield report


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@contextmanager
def _bar(total: int) -> Iterator[Callable[[int, int], object]]:
    try:
        # Without ipywidgets tqdm warns, and then draws its bar as text, which serves as well.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            from tqdm.auto import tqdm
    except ImportError:
        pass
    else:
        with tqdm(total=total, unit="point") as bar:
            yield lambda finished, _total: bar.update(finished - bar.n)
        return
    try:
        yield lambda done, _: print(f"\r{done}/{total} points", end="", file=sys.stderr, flush=True)
    finally:
        print(file=sys.stderr)
