"""Gathers samples, serially or through an Executor, and remembers them."""

import pickle
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from contextlib import contextmanager, nullcontext, suppress
from functools import lru_cache
from math import isinf, prod
from time import monotonic

from symtruss.induction.sample import Sample, Task
from symtruss.induction.search import Search
from symtruss.induction.workers import LocalWorkers
from symtruss.model.problem import Counts

SERIAL_SECONDS = 0.1  # work shorter than this is not worth starting processes for


class Sampler:
    def __init__(self, task: Task, search: Search, executor: Executor | None) -> None:
        self.search, self.executor = search, executor
        self.known: dict[Counts, Sample] = {}
        self._running: dict[Counts, Future[Sample]] = {}
        self._serial_time = 0.0 if search.executor is None else SERIAL_SECONDS
        self.assign(task)

    def assign(self, task: Task) -> None:
        self.task, self._packed = task, b""
        with suppress(pickle.PicklingError, AttributeError):  # a family in a local function stays in this process
            self._packed = pickle.dumps(task) if self.executor else b""

    def request(self, wanted: Iterable[Counts]) -> None:
        """Starts these solves in the background, if there are workers, the largest first."""
        if self.executor and self._packed and self._serial_time >= SERIAL_SECONDS:
            try:
                for counts in _largest_first(set(wanted) - self.known.keys() - self._running.keys()):
                    self._running[counts] = self.executor.submit(_run, self._packed, counts)
            except BrokenExecutor:
                self._go_serial()

    def gather(self, wanted: Iterable[Counts], deadline: float = float("inf")) -> bool:
        """Solves what is not yet known, and tells whether that was done by the deadline."""
        pending = _largest_first(set(wanted) - self.known.keys())
        while pending and monotonic() < deadline:
            self.request(pending)
            if pending[-1] in self._running:
                self._collect({self._running[at]: at for at in pending if at in self._running}, deadline)
                pending = [counts for counts in pending if counts not in self.known]
            else:
                started, counts = monotonic(), pending.pop()
                self._record(counts, self.task.run(counts))
                self._serial_time += monotonic() - started
        return not pending

    def cancel(self) -> None:
        while self._running:
            self._running.popitem()[1].cancel()

    def _go_serial(self) -> None:
        self.executor = None
        self.cancel()

    def _collect(self, futures: dict[Future[Sample], Counts], deadline: float) -> None:
        try:
            for future in as_completed(futures, None if isinf(deadline) else deadline - monotonic()):
                del self._running[futures[future]]
                self._record(futures[future], future.result())
        except TimeoutError:
            self.cancel()
        except BrokenExecutor:
            self._go_serial()

    def _record(self, counts: Counts, sample: Sample) -> None:
        self.known[counts] = sample
        if self.search.progress:
            self.search.progress(f"{len(self.known)} exact solves, now {self.task.problem.describe(counts)}")


@contextmanager
def sampling(task: Task, search: Search) -> Iterator[Sampler]:
    is_local = search.executor is None and search.jobs > 1
    with LocalWorkers(search.jobs) if is_local else nullcontext(search.executor) as executor:
        sampler = Sampler(task, search, executor)
        try:
            yield sampler
        finally:
            if not is_local:  # a local pool ends its own work
                sampler.cancel()


def _largest_first(counts: Iterable[Counts]) -> list[Counts]:
    return sorted(counts, key=lambda at: (prod(at), at), reverse=True)


_unpacked = lru_cache(maxsize=4)(pickle.loads)  # so that a worker compiles the rules once


def _run(packed: bytes, counts: Counts) -> Sample:
    sample: Sample = _unpacked(packed).run(counts)
    return sample
