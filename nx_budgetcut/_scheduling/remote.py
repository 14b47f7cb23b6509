"""Workers in other processes: a Dask cluster, or those of any other joblib backend."""

import multiprocessing
import pickle
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.clock import Clock, OutOfTime
from .parcels import pack, portable, ready_kernels, run_packed, unpack, warm_up
from .tasks import Job
from .workers import POLL_SECONDS, Workers, WorkersLost

_GRACE_SECONDS = 0.3  # how long past a time limit joblib's workers may take to answer
_DESERTED_SECONDS = 10  # how long a cluster may have no worker


@dataclass(eq=False)
class _Ticket:
    sent: Any = None
    answer: tuple[bytes, float] | None = None  # of `run_packed`


class _Remote(Workers):
    """A subclass says how to send what jobs share, and how to fetch their answers."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self._exits = ExitStack()
        self._open: list[_Ticket] = []  # without an answer, the oldest first
        self._shared: dict[tuple[int, ...], tuple[Sequence[object], Any]] = {}
        self._failure: WorkersLost | None = None
        self._is_started = False

    def _start(self) -> None:
        raise NotImplementedError

    def _share(self, packed: bytes) -> Any:
        raise NotImplementedError

    def _send(self, parcel: bytes, shared: Any) -> Any:
        raise NotImplementedError

    def _fetch(self) -> None:
        """Get at least the oldest open ticket's answer."""
        raise NotImplementedError

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        """A job's own error counts too. It comes again, plainly, when the job runs here."""
        try:
            yield
        except OutOfTime:
            raise
        except Exception as fault:
            self._failure = WorkersLost(f"{type(fault).__name__}: {fault}"[:200])

    def submit(self, job: Job) -> _Ticket:
        ticket = _Ticket()
        if not self._failure:
            with self._noting_failure():
                if not self._is_started:
                    self._is_started = True
                    with self.clock.paused():
                        self._start()
                if (key := tuple(map(id, job.shared))) not in self._shared:
                    packed = pickle.dumps(list(job.shared), pickle.HIGHEST_PROTOCOL)
                    self._shared[key] = job.shared, self._share(packed)  # which keeps the ids
                ticket.sent = self._send(pack(job.run, job.shared), self._shared[key][1])
                self._open.append(ticket)
        return ticket

    def has_outcome(self, ticket: _Ticket) -> bool:
        return ticket.answer is not None

    def outcome(self, job: Job, ticket: _Ticket) -> Any:
        start = time.perf_counter()
        if ticket.answer is None and not self._failure:
            with self._noting_failure():
                self._fetch()
            self._open = [each for each in self._open if each.answer is None]
        if ticket.answer is None:
            raise self._failure or WorkersLost("a job has no answer")
        parcel, warming_seconds = ticket.answer
        self.clock.leave_out(min(warming_seconds, time.perf_counter() - start))
        return unpack(parcel, job.shared)

    def stop(self) -> None:
        with suppress(Exception):
            self._exits.close()


class DaskWorkers(_Remote):
    """On Dask's own futures. Its joblib backend never reports a task that it has given up."""

    def __init__(self, clock: Clock, backend: Any) -> None:
        super().__init__(clock)
        self._backend, self._client = backend, backend.client
        self._run, self._count = portable(run_packed), 0
        self._call = uuid.uuid4().hex

    def _start(self) -> None:
        self._exits.enter_context(self._backend.retrieval_context())  # frees a calling worker
        self._exits.callback(self._cancel)
        self._client.run(_off_the_event_loop(portable(warm_up)), ready_kernels())

    def _cancel(self) -> None:
        futures = [ticket.sent for ticket in self._open]
        self._client.cancel([*futures, *(future for _, future in self._shared.values())])

    def _submit(self, kind: str, function: Callable[..., Any], *arguments: Any) -> Any:
        self._count += 1
        key = f"budgetcut_{kind}-{self._call}-{self._count}"
        return self._client.submit(function, *arguments, key=key, priority=-self._count)

    def _share(self, packed: bytes) -> Any:
        """As a task, which unlike scattered data outlives the worker that holds it."""
        import dask

        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
            return self._submit("shared", bytes, packed)

    def _send(self, parcel: bytes, shared: Any) -> Any:
        return self._submit("job", self._run, parcel, shared, self.clock.seconds_left())

    def _fetch(self) -> None:
        from distributed import wait

        oldest, last_seen = self._open[0].sent, time.perf_counter()
        while not oldest.done():
            self.clock.check()
            with suppress(TimeoutError):
                wait([oldest], POLL_SECONDS)
            if time.perf_counter() > last_seen + _DESERTED_SECONDS:
                if not self._client.nthreads():
                    raise WorkersLost("the cluster has no worker")
                last_seen = time.perf_counter()
        done = [ticket for ticket in self._open if ticket.sent.done()]
        for ticket, answer in zip(done, self._client.gather([t.sent for t in done]), strict=True):
            ticket.sent, ticket.answer = None, answer


def _off_the_event_loop(function: Callable[..., Any]) -> Callable[..., Any]:
    async def call(*arguments: Any) -> Any:  # pickled by value, so it must use no global
        import asyncio

        return await asyncio.to_thread(function, *arguments)

    return call


class JoblibWorkers(_Remote):
    """joblib takes jobs only in batches, so each fetch runs all that are open."""

    def __init__(self, clock: Clock, count: int) -> None:
        super().__init__(clock)
        self._count = count

    def _start(self) -> None:
        import joblib

        parallel = joblib.Parallel(self._count, batch_size=1)
        self._parallel = self._exits.enter_context(parallel)
        self._parallel([(warm_up, [ready_kernels()], {})] * self._count)

    def _share(self, packed: bytes) -> Any:
        """joblib writes a large array to a file once, and its workers map that."""
        return np.frombuffer(packed, np.uint8)

    def _send(self, parcel: bytes, shared: Any) -> Any:
        return parcel, shared

    def _fetch(self) -> None:
        left = self.clock.seconds_left()
        self._parallel.timeout = None if left is None else max(left, 0) + _GRACE_SECONDS
        calls: Any = ((run_packed, [*t.sent, self.clock.seconds_left()], {}) for t in self._open)
        try:
            for ticket, answer in zip(self._open, self._parallel(calls), strict=True):
                ticket.answer = answer
        except multiprocessing.TimeoutError:
            raise OutOfTime from None
