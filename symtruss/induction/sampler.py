"""Gathers samples, serially or through an Executor, and remembers them."""

import pickle
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager, suppress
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
        self._serial_time = 0.0 if search.executor is None else SERIAL_SECONDS
        self.assign(task)

    def assign(self, task: Task) -> None:
        self.task, self._packed = task, b""
        with suppress(pickle.PicklingError, AttributeError):  # a family in a local function stays in this process
            self._packed = pickle.dumps(task) if self.executor else b""

    def gather(self, wanted: Iterable[Counts], deadline: float = float("inf")) -> bool:
        """Solves what is not yet known, and tells whether that was done by the deadline."""
        pending = sorted(set(wanted) - self.known.keys(), key=lambda counts: (prod(counts), counts), reverse=True)
        while pending and monotonic() < deadline:
            if self.executor and self._packed and self._serial_time >= SERIAL_SECONDS:
                self._spread(self.executor, pending, deadline)
                pending = [counts for counts in pending if counts not in self.known]
            else:
                started, counts = monotonic(), pending.pop()
                self._record(counts, self.task.run(counts))
                self._serial_time += monotonic() - started
        return not pending

    def _spread(self, executor: Executor, pending: list[Counts], deadline: float) -> None:
        futures = {}
        try:
            futures = {executor.submit(_run, self._packed, counts): counts for counts in pending}  # largest first
            for future in as_completed(futures, None if isinf(deadline) else deadline - monotonic()):
                self._record(futures[future], future.result())
        except TimeoutError:
            return
        except BrokenExecutor:
            self.executor = None
        finally:
            for future in futures:
                future.cancel()

    def _record(self, counts: Counts, sample: Sample) -> None:
        self.known[counts] = sample
        if self.search.progress:
            self.search.progress(f"{len(self.known)} exact solves, now {self.task.problem.describe(counts)}")


@contextmanager
def sampling(task: Task, search: Search) -> Iterator[Sampler]:
    if search.executor or search.jobs == 1:
        yield Sampler(task, search, search.executor)
    else:
        with LocalWorkers(search.jobs) as workers:
            yield Sampler(task, search, workers)


_unpacked = lru_cache(maxsize=4)(pickle.loads)  # so that a worker compiles the rules once


def _run(packed: bytes, counts: Counts) -> Sample:
    sample: Sample = _unpacked(packed).run(counts)
    return sample
