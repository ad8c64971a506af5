"""The census file: a line of settings, then one line of JSON for each network.

A record counts once its line is ended, so a run can be killed at any byte. Records are only
appended, except that the file is replaced, in one step, to take out those being tried again.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import TypeVar

import msgspec

from signherd.explore.families import Family, Member
from signherd.explore.records import Record, Tally
from signherd.formats.atomic import replacing
from signherd.lazy import filelock
from signherd.model.errors import InputError
from signherd.model.result import Json
from signherd.runtime import Budget, report

T = TypeVar("T")

FORMAT = "signherd-census/1"
_LONGEST_LINE = 1 << 20


def _line(data: Json | Record) -> bytes:
    return msgspec.json.encode(data) + b"\n"


def _parse(line: bytes, shape: type[T]) -> T | None:
    try:
        return msgspec.json.decode(line, type=shape)
    except (msgspec.DecodeError, ValueError, RecursionError):
        return None


class CensusFile:
    """An open census file, which no other run can use until `close`."""

    def __init__(self, path: str, family: Family, sizes: range) -> None:
        self.path, self.family, self.sizes = path, family, sizes
        self.header = {"format": FORMAT, **family.settings(sizes)}
        self.inherited = 0
        """Where the records of earlier runs end."""
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"a census needs a regular file to resume from, and {path} is none")
        # The lock has a file of its own, since the census file is replaced while it is held.
        self.lock = filelock.FileLock(f"{os.path.realpath(path)}.lock", thread_local=False)
        with self._writing():
            open(path, "ab").close()  # First, or the lock would create a mistyped folder.
            try:
                self.lock.acquire(blocking=False)
            except filelock.Timeout:
                busy = f"another census is writing {path}; wait, or name another file"
                raise InputError(busy) from None
            self.file = open(path, "a+b")  # noqa: SIM115

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot write {self.path}: {error.strerror or error}") from None

    def close(self) -> None:
        if not self.file.closed:
            with suppress(OSError), self.file:
                os.fsync(self.file.fileno())
        with suppress(OSError):  # Windows refuses, and there releasing removes it.
            os.unlink(self.lock.lock_file)
        self.lock.release()

    def append(self, record: Json | Record) -> None:
        with self._writing():
            self.file.write(_line(record))
            self.file.flush()

    def resume(self, tally: Tally, budget: Budget) -> None:
        """Count what the file holds. It is changed only once all of it is known to be ours."""
        self.file.seek(0)
        first = self.file.readline(_LONGEST_LINE)
        if not first.endswith(b"\n") and _line(self.header).startswith(first):
            self.file.truncate(0)
            self.append(self.header)
            return
        self._require_settings(first)
        digests: Counter[int] = Counter()
        self.inherited = len(first)
        for number, line, record in self._records(budget):
            if (member := record.member) in tally:
                raise self._damaged(f"line {number} repeats a network")
            tally.add(record)
            digests[member.size] += hash(repr(member))
            self.inherited += len(line)
        self._require_members(tally, digests, budget)
        with self._writing():
            self.file.truncate(self.inherited)

    def _require_settings(self, first: bytes) -> None:
        found = _parse(first, dict) if first.endswith(b"\n") else None
        if found is None or "signherd-census/" not in str(found.get("format")):
            raise InputError(f"{self.path} exists and is not a census file; name another file")
        for key, ours in self.header.items():
            if found.get(key) != ours:
                raise InputError(
                    f"{self.path} was made with other settings: {key} is {found.get(key)!r} "
                    f"there and {ours!r} here; use those, or name another file"
                )

    def _records(self, budget: Budget) -> Iterator[tuple[int, bytes, Record]]:
        """The whole lines after the header."""
        self.file.seek(0)
        self.file.readline()
        for number, line in enumerate(iter(lambda: self.file.readline(_LONGEST_LINE), b""), 2):
            if not line.endswith(b"\n") and not self.file.read(1):
                return
            if (record := _parse(line, Record)) is None or record.nodes not in self.sizes:
                raise self._damaged(f"line {number} is not a record")
            if number % 1024 == 0:
                budget.require_time()
                report(f"reading {self.path}: {number:,} records")
            yield number, line, record

    def _require_members(self, tally: Tally, digests: Counter[int], budget: Budget) -> None:
        """A network is skipped by its rank, so each rank must stand for the network recorded."""
        for size, digest in digests.items():
            total = sum(count for kind, count in tally.kinds.items() if kind[0] == size)
            recorded = (member for member in self.family.listed([size], budget) if member in tally)
            if digest != sum(hash(repr(member)) for member in islice(recorded, total)):
                raise self._damaged(f"a record of {size} nodes is not the network of its rank")

    def _damaged(self, why: str) -> InputError:
        return InputError(f"{self.path} is damaged: {why}; remove that line, or name another file")

    def unexplained(self, budget: Budget) -> Iterator[Member]:
        """The `depends` whose records lack `almost_every`."""
        for _, _, record in self._records(budget):
            if record.verdict == "depends" and record.almost_every is None:
                yield record.member

    def without_unknowns(self, budget: Budget) -> Tally:
        """Take out the `unknown` records of earlier runs, and count what is left."""
        tally = Tally()
        with replacing(self.path, binary=True) as draft:
            draft.write(_line(self.header))
            for _, line, record in self._records(budget):
                if record.verdict != "unknown" or self.file.tell() > self.inherited:
                    draft.write(line)
                    tally.add(record)
            self.file.close()  # Windows cannot replace a file that is open.
        with self._writing():
            self.file = open(self.path, "a+b")  # noqa: SIM115
        return tally
