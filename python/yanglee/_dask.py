"""A sweep on a Dask cluster, whose workers may die at any time.

A task is a stretch. It hands each point to a queue on the scheduler as it goes, and notes there
how far it has come, so that its next run on any worker carries on from that point.
"""

from __future__ import annotations

import time
import uuid
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from typing import Any

from distributed import Client, Future, KilledWorker, Queue, as_completed, get_client

from . import _native
from ._errors import ComputationError

POLL_SECONDS = 0.05
"""The longest that a finished point waits on the scheduler before it is saved."""
MAX_FRUITLESS_ROUNDS = 5
"""Dask gives a task up after four deaths of a worker that it was assigned to, running or not. It
is then submitted again, unless this has happened so often with no new point from any task."""


def walk(name: str, rank: int, sweep: str, indices: list[int]) -> None:
    """On a worker: computes what is left of a stretch."""
    client, key = get_client(), [name, str(rank)]
    done = client.get_metadata(key, default=0)
    with closing(Queue(name, client=client)) as queue:

        def save(records: list[str]) -> None:
            nonlocal done
            queue.put(records)
            done += len(records)
            client.set_metadata(key, done)

        _native.compute_stretch(sweep, indices[done:], save)


def _task(version: str) -> Callable[..., None]:
    # A local function is pickled whole, so it runs even where the package is absent or older.
    # Each task checks, since workers may join at any time. The dashboard shows this name.
    def yanglee_stretch(*arguments: Any) -> None:
        from importlib import import_module, util

        found = import_module("yanglee").__version__ if util.find_spec("yanglee") else "none"
        if found != version:
            raise RuntimeError(
                f"a worker has version {found} of yanglee, and the client has {version}: "
                "install the same on all"
            )
        import_module("yanglee._dask").walk(*arguments)

    return yanglee_stretch


def compute(
    client: Client,
    sweep: str,
    stretches: list[list[int]],
    run: _native.Run,
    report: Callable[[int], None],
) -> None:
    """Computes the stretches on the cluster. Only this process writes, so no disk is shared."""
    name, task = f"yanglee-{uuid.uuid4().hex}", _task(_native.VERSION)
    queue, completed = Queue(name, client=client), as_completed(loop=client.loop)
    running: dict[Future[None], int] = {}
    finished: set[int] = set()
    fruitless: Counter[int] = Counter()
    errors: list[BaseException] = []
    plan: Future[str] | None = None

    def submit(rank: int, priority: int) -> None:
        nonlocal plan
        if plan is None or plan.status == "error":
            # As a task of its own, the plan travels once to each worker.
            plan = client.submit(str.strip, sweep, pure=False)
        future = client.submit(
            task, name, rank, plan, stretches[rank], pure=False, priority=priority
        )
        running[future] = rank
        completed.add(future)

    def save() -> None:
        for records in queue.get(batch=True):
            finished.update(run.record(records))
            fruitless.clear()

    try:
        for rank in range(len(stretches)):
            submit(rank, priority=-rank)
        report(0)
        while running:
            time.sleep(POLL_SECONDS)
            ended = completed.next_batch(block=False)
            save()
            for future in ended:
                rank = running.pop(future)
                if finished.issuperset(stretches[rank]):
                    continue
                try:
                    future.result()
                except KilledWorker as error:
                    fruitless[rank] += 1
                    if fruitless[rank] < MAX_FRUITLESS_ROUNDS:
                        # Behind the others, in case it is this task that kills its workers.
                        submit(rank, priority=-len(stretches))
                    else:
                        errors.append(error)
                except Exception as error:  # The other stretches are still worth saving.
                    errors.append(error)
            report(len(finished))
    finally:
        if client.status == "running":
            client.cancel([plan, *running] if plan else [])
            save()
            queue.close()
            client.set_metadata(name, {})
    run.write_outputs()
    if errors:
        message = f"{len(errors)} of {len(stretches)} tasks failed on the cluster: {errors[0]!r}"
        if isinstance(errors[0], KilledWorker):
            message += "; its workers die before they finish a point: give them more time or memory"
        raise ComputationError(message) from errors[0]
