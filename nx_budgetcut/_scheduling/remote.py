"""Workers in other processes: a Dask cluster, or those of any other joblib backend."""

import multiprocessing
import pickle
import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.clock import Clock, OutOfTime
from .parcels import pack, portable, ready_kernels, run_packed, unpack, warm_up
from .tasks import Job
from .workers import POLL_SECONDS, Workers, WorkersLost

_GRACE_SECONDS = 0.3  # how long past a time limit joblib's workers may take to answer
_DESERTED_SECONDS = 10  # how long a cluster may have no worker
_LONGEST_CAUSE = 200


@dataclass(eq=False)
class _Ticket:
    job: Job
    future: Any = None
    answer: tuple[bytes, float] | None = None  # of `run_packed`


class _Remote(Workers):
    """Jobs are sent together, once an outcome is asked for that has not come."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self._exits: ExitStack | None = None
        self._open: list[_Ticket] = []  # without an answer, the oldest first
        self._shared: dict[tuple[int, ...], tuple[Sequence[object], Any]] = {}

    def _start(self, exits: ExitStack) -> None:
        """Have the workers warm up."""
        raise NotImplementedError

    def _share(self, packed: bytes) -> Any:
        """What stands for `packed` among a job's arguments."""
        raise NotImplementedError

    def _fetch(self) -> None:
        """Send the open tickets' jobs, and get at least the oldest one's answer."""
        raise NotImplementedError

    def _arguments(self, job: Job) -> tuple[bytes, Any, float | None]:
        if (key := tuple(map(id, job.shared))) not in self._shared:
            packed = pickle.dumps(list(job.shared), pickle.HIGHEST_PROTOCOL)
            self._shared[key] = job.shared, self._share(packed)  # which keeps those ids taken
        return pack(job.run, job.shared), self._shared[key][1], self.clock.seconds_left()

    def submit(self, job: Job) -> _Ticket:
        self._open.append(_Ticket(job))
        return self._open[-1]

    def has_outcome(self, ticket: _Ticket) -> bool:
        return ticket.answer is not None

    def outcome(self, job: Job, ticket: _Ticket) -> Any:
        waited = 0.0 if ticket.answer else self._wait()
        assert ticket.answer
        parcel, warming_seconds = ticket.answer
        self.clock.leave_out(min(warming_seconds, waited))
        return unpack(parcel, job.shared)

    def drop(self, ticket: _Ticket) -> None:
        """Dask cancels a future that nothing holds."""
        self._open = [other for other in self._open if other is not ticket]

    def _wait(self) -> float:
        """A job's own error loses the workers too. It comes again, plainly, when run here."""
        try:
            if self._exits is None:
                self._exits = ExitStack()
                with self.clock.paused():
                    self._start(self._exits)
            start = time.perf_counter()
            self._fetch()
        except (OutOfTime, WorkersLost):
            raise
        except Exception as fault:
            raise WorkersLost(f"{type(fault).__name__}: {fault}"[:_LONGEST_CAUSE]) from fault
        self._open = [ticket for ticket in self._open if ticket.answer is None]
        return time.perf_counter() - start

    def stop(self) -> None:
        with suppress(Exception):
            if self._exits:
                self._exits.close()


class DaskWorkers(_Remote):
    """On Dask's own futures. Its joblib backend never reports a task that it has given up."""

    def __init__(self, clock: Clock, backend: Any) -> None:
        super().__init__(clock)
        self._backend, self._client, self._batches = backend, backend.client, 0

    def _start(self, exits: ExitStack) -> None:
        exits.enter_context(self._backend.retrieval_context())  # which frees a calling worker
        exits.callback(self._cancel)
        self._client.run(_off_the_event_loop(portable(warm_up)), ready_kernels())

    def _cancel(self) -> None:
        futures = [ticket.future for ticket in self._open if ticket.future]
        self._client.cancel([*futures, *(future for _, future in self._shared.values())])

    def _share(self, packed: bytes) -> Any:
        """As a task, which unlike scattered data outlives the worker that holds it."""
        return self._client.submit(bytes, packed, key=_key("shared"))

    def _send(self, tickets: list[_Ticket]) -> None:
        import dask

        self._batches += 1
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
            columns = zip(*(self._arguments(ticket.job) for ticket in tickets), strict=True)
            keys = [_key("job") for _ in tickets]
            futures = self._client.map(
                portable(run_packed), *columns, key=keys, priority=-self._batches
            )
        for ticket, future in zip(tickets, futures, strict=True):
            ticket.future = future

    def _fetch(self) -> None:
        if unsent := [ticket for ticket in self._open if ticket.future is None]:
            self._send(unsent)
        self._await(self._open[0].future)
        done = [ticket for ticket in self._open if ticket.future.done()]
        for ticket, answer in zip(done, self._client.gather([t.future for t in done]), strict=True):
            ticket.future, ticket.answer = None, answer

    def _await(self, future: Any) -> None:
        from distributed import wait

        last_seen = time.perf_counter()
        while not future.done():
            self.clock.check()
            with suppress(TimeoutError):
                wait([future], POLL_SECONDS)
            if time.perf_counter() > last_seen + _DESERTED_SECONDS:
                if not self._client.nthreads():
                    raise WorkersLost("the cluster has no worker")
                last_seen = time.perf_counter()


def _key(kind: str) -> str:
    return f"budgetcut_{kind}-{uuid.uuid4().hex}"


def _off_the_event_loop(function: Callable[..., Any]) -> Callable[..., Any]:
    async def call(*arguments: Any) -> Any:  # pickled by value, so it must use no global
        import asyncio

        return await asyncio.to_thread(function, *arguments)

    return call


class JoblibWorkers(_Remote):
    """joblib answers only for a whole batch, so each fetch waits for all that are open."""

    def __init__(self, clock: Clock, count: int) -> None:
        super().__init__(clock)
        self._count = count

    def _start(self, exits: ExitStack) -> None:
        import joblib

        self._parallel = exits.enter_context(joblib.Parallel(self._count, batch_size=1))
        self._parallel([joblib.delayed(warm_up)(ready_kernels())] * self._count)

    def _share(self, packed: bytes) -> Any:
        """joblib writes a large array to a file once, and its workers map that."""
        return np.frombuffer(packed, np.uint8)

    def _fetch(self) -> None:
        from joblib import delayed

        left = self.clock.seconds_left()
        self._parallel.timeout = None if left is None else max(left, 0) + _GRACE_SECONDS
        calls = (delayed(run_packed)(*self._arguments(ticket.job)) for ticket in self._open)
        try:
            for ticket, answer in zip(self._open, self._parallel(calls), strict=True):
                ticket.answer = answer
        except multiprocessing.TimeoutError:
            raise OutOfTime from None
