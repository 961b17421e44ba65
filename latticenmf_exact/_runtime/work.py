"""Runs independent pieces of a long computation, here or on workers, and reports progress.

A public call turns its options into a `Work` with `working`, and hands that to the mathematics.
Answers always come in the order of their items, so no result depends on the workers.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from .._errors import InputError, LatticeNMFError
from .bars import Bars

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Called with the name of a stage, how much of it is done, and its total.
Progress = Callable[[str, int, int], None]

# These four were simply chosen, and change no result.
# Fewer items than this are not worth sending to workers.
_FEWEST_ITEMS_FOR_WORKERS = 16
# Items go in chunks, as each task costs a message and a report. Short chunks keep the bar moving,
# and leave little for a caller's executor to finish after Ctrl-C.
_CHUNKS_WANTED = 16
_SHORTEST_CHUNK = 4
_LONGEST_CHUNK = 128


def _silent(stage: str, done: int, total: int) -> None:
    """Report nothing."""


def _need_no_start() -> bool:
    """The `start_workers` of a caller's executor, which starts its own, and of no executor."""
    return True


def _submit(executor: Executor, task: Callable[[Item], Answer], item: Item) -> Future[Answer]:
    """Submit a task. A caller's executor may start a worker only now, and fail to."""
    try:
        return executor.submit(task, item)
    except (AssertionError, EOFError, OSError) as error:
        # multiprocessing asserts that a daemon has no children.
        from .pool import why_not_started

        raise LatticeNMFError(f"a worker cannot be started: {why_not_started(error)}") from error


def _apply(task: Callable[[Item], Answer], chunk: Sequence[Item]) -> list[Answer]:
    return [task(item) for item in chunk]


@dataclass(frozen=True)
class Work:
    """Where tasks run, and who hears how far they are.

    Attributes:
        executor: The workers, or None to run every task in this process.
        report: Hears of progress.
        jobs: The number of workers in our own pool. It is 1 for a caller's executor.
        start_workers: Starts them, and tells whether they answer. It is called only once there is
            work for them. If they do not start, that work is done here.
    """

    executor: Executor | None = None
    report: Progress = _silent
    jobs: int = 1
    start_workers: Callable[[], bool] = _need_no_start

    def __reduce__(self) -> tuple[type[Work], tuple[()]]:
        # A result may hold its `Work`. The workers and the listener stay behind in this process.
        return Work, ()

    def map(
        self, stage: str, task: Callable[[Item], Answer], items: Sequence[Item]
    ) -> list[Answer]:
        """The task's answer for each item, in order. Progress is reported under `stage`."""
        answers: list[Answer] = []
        for chunk in self._answers_by_chunk(task, items):
            answers += chunk
            self.report(stage, len(answers), len(items))
        return answers

    def _answers_by_chunk(
        self, task: Callable[[Item], Answer], items: Sequence[Item]
    ) -> Iterator[list[Answer]]:
        """The answers for each run of consecutive items. Workers are given all runs at once."""
        size = min(_LONGEST_CHUNK, max(_SHORTEST_CHUNK, len(items) // _CHUNKS_WANTED))
        chunks = [items[start : start + size] for start in range(0, len(items), size)]
        if self.executor is None or len(items) < _FEWEST_ITEMS_FOR_WORKERS:
            yield from (_apply(task, chunk) for chunk in chunks)
        else:
            yield from self.stream(partial(_apply, task), chunks, ahead=len(chunks))

    def stream(
        self, task: Callable[[Item], Answer], items: Iterable[Item], ahead: int = 0
    ) -> Iterator[Answer]:
        """The task's answer for each item, in order, for as long as they are wanted.

        Workers are given `ahead` items beyond the one whose answer is awaited, or `jobs` items if
        that is 0. When the caller stops, the tasks that have not begun are cancelled.
        """
        if self.executor is None or not self.start_workers():
            yield from map(task, items)
            return
        futures: deque[Future[Answer]] = deque()
        try:
            for item in items:
                futures.append(_submit(self.executor, task, item))
                if len(futures) > (ahead or self.jobs):
                    yield futures.popleft().result()
            while futures:
                yield futures.popleft().result()
        except BrokenExecutor as error:
            from .pool import why_workers_died

            # The pool is failing them all, and would stumble over one that is cancelled.
            futures.clear()
            raise LatticeNMFError(why_workers_died()) from error
        finally:
            for future in futures:
                future.cancel()


# In this process, with no reports.
SERIAL = Work()


def _check_options(jobs: int, executor: Executor | None) -> None:
    """Raise InputError unless these ask for a number of workers, or else give an executor."""
    if isinstance(jobs, bool) or not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs must be a whole number of at least 1, not {jobs!r}")
    if executor is not None and jobs != 1:
        raise InputError("give jobs or executor, not both")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not a {type(executor).__name__}; "
            "for Dask, pass client.get_executor()"
        )


@contextmanager
def working(jobs: int, executor: Executor | None, progress: bool | Progress) -> Iterator[Work]:
    """Turn the caller's options into a `Work`, and close whatever was opened for it.

    More than one job opens a pool of our own. If `progress` is True, bars show it.
    """
    _check_options(jobs, executor)
    with ExitStack() as stack:
        start_workers: Callable[[], bool] = _need_no_start
        if jobs > 1:
            from .pool import open_pool

            pool = open_pool(jobs)
            if pool is not None:
                executor = stack.enter_context(closing(pool))
                start_workers = pool.start
        report: Progress = _silent
        if callable(progress):
            report = progress
        elif progress:
            report = stack.enter_context(closing(Bars()))
        yield Work(executor, report, jobs, start_workers)
