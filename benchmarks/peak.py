"""The peak memory of this process and its workers together."""

import threading
from contextlib import suppress

import psutil


class Peak:
    """Samples inside each `with` block, and prints as megabytes."""

    def __init__(self) -> None:
        self.bytes = 0

    def __enter__(self) -> "Peak":
        self.done = threading.Event()
        self.sampler = threading.Thread(target=self._sample)
        self.sampler.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.done.set()
        self.sampler.join()

    def __str__(self) -> str:
        return str(self.bytes // 2**20)

    def _sample(self) -> None:
        process = psutil.Process()
        while True:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                self.bytes = max(self.bytes, sum(each.memory_info().rss for each in family))
            if self.done.wait(0.1):
                return
