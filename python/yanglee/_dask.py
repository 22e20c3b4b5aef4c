"""A sweep on a Dask cluster. Dask reruns the task of a worker that dies."""

from __future__ import annotations

from collections.abc import Callable

from distributed import Client, as_completed

from . import _native
from ._errors import ComputationError


def yanglee_stretch(sweep: str, stretch: str) -> str:
    """One task. Its name is what the Dask dashboard shows."""
    return _native.compute_stretch(sweep, stretch)


def compute(
    client: Client,
    sweep: str,
    tasks: list[tuple[str, int]],
    run: _native.Run,
    report: Callable[[int], None],
) -> None:
    """Computes the stretches on the cluster. Only this process writes, so no disk is shared."""
    # As a task of its own, the plan travels once to each worker and is remade if it is lost.
    plan = client.submit(str.strip, sweep, pure=False)
    sizes = {
        client.submit(yanglee_stretch, plan, stretch, pure=False, priority=-rank): size
        for rank, (stretch, size) in enumerate(tasks)
    }
    finished, errors = 0, []
    try:
        report(finished)
        for future in as_completed(sizes, loop=client.loop):
            try:
                records = future.result()
            except Exception as error:  # The other stretches are still worth saving.
                errors.append(error)
                continue
            run.record(records)
            finished += sizes[future]
            report(finished)
    finally:
        if client.status == "running":
            client.cancel([plan, *sizes])
    run.write_outputs()
    if errors:
        message = f"{len(errors)} of {len(tasks)} tasks failed on the cluster: {errors[0]!r}"
        raise ComputationError(message) from errors[0]
