"""What a running analysis gets from its caller."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

from uptower.core.contract.library import Library

BlockT = TypeVar("BlockT")
OutcomeT = TypeVar("OutcomeT")


@dataclass(frozen=True)
class Context:
    progress: Callable[[float], None] = lambda fraction: None
    """Takes the share done, from 0 to 1, and raises to cancel. Call it every 200 ms or sooner."""
    threads: int = 1
    """The most threads to use. No result may depend on it."""
    library: Library = field(default_factory=Library)
    """The datasets that the request names."""

    def stage(self, start: float, end: float) -> Self:
        """A context whose whole progress fills this one's from `start` to `end`."""
        return replace(self, progress=lambda done: self.progress(start + done * (end - start)))

    def map(
        self, compute: Callable[[BlockT], OutcomeT], blocks: Iterable[BlockT]
    ) -> Iterator[OutcomeT]:
        """Compute blocks on threads, and yield the outcomes in the order of the blocks.

        Only a few are under way at once, so memory stays flat and an early exit is quick.
        `compute` gains from threads only while it is inside a kernel.
        """
        if self.threads == 1 or (isinstance(blocks, Sized) and len(blocks) == 1):
            yield from map(compute, blocks)
            return
        pool = ThreadPoolExecutor(self.threads, thread_name_prefix="kernel")
        under_way: deque[Future[OutcomeT]] = deque()
        try:
            for block in blocks:
                under_way.append(pool.submit(compute, block))
                if len(under_way) > 2 * self.threads:
                    yield under_way.popleft().result()
            while under_way:
                yield under_way.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)

    def map_stages(
        self, compute: Callable[[BlockT, Self], OutcomeT], blocks: Sequence[BlockT]
    ) -> list[OutcomeT]:
        """As `map`, for blocks that take long. Each gets a context of its own, with an equal share
        of the progress, and with the threads that too few blocks would leave idle."""
        done, one_at_a_time = [0.0] * len(blocks), threading.Lock()
        abandoned = threading.Event()
        spare_threads = max(self.threads // len(blocks), 1)

        def run(index: int) -> OutcomeT:
            def progress(share: float) -> None:
                if abandoned.is_set():
                    raise CancelledError
                with one_at_a_time:
                    done[index] = max(done[index], share)
                    self.progress(sum(done) / len(done))

            return compute(blocks[index], replace(self, progress=progress, threads=spare_threads))

        if min(self.threads, len(blocks)) == 1:
            return list(map(run, range(len(blocks))))
        # Unlike `map`, it queues them all: one slow block must not hold back those after it.
        with ThreadPoolExecutor(self.threads, thread_name_prefix="kernel") as pool:
            try:
                return list(pool.map(run, range(len(blocks))))
            finally:
                abandoned.set()  # or an error would wait for the other blocks to end
