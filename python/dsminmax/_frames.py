"""The frames and the declaration, by which a method or a game speaks to an experiment."""

from __future__ import annotations

import contextlib
import json
import os
import struct
import sys
import sysconfig
import threading
from io import BufferedReader, BufferedWriter, FileIO
from typing import Any, NoReturn

import numpy as np

from ._arguments import Array

VERSION = 1
# The kinds of frame, as docs/your-method.md lists them.
VALUES, GRAD_X, GRAD_Y, END_EPOCH, MIN_LOSSES, SCORE = 1, 2, 3, 4, 5, 6
PROBLEM, REPLY, _STOP = 16, 17, 18
_HEADER = struct.Struct("<II")
NUMBER = np.dtype("<f8")


class BudgetSpent(BaseException):
    """Ends the method. It is no Exception, so that a library's handler does not swallow it."""


class _BudgetSpentInThread(BudgetSpent, Exception):
    """Is an Exception too, since some pools hang if a worker raises anything else."""


_FORKED = (
    "a forked process cannot ask for values, since it would get those of the others; "
    "use threads, or give all points to values() at once"
)


class Wire:
    """The frames to and from the experiment."""

    def __init__(self) -> None:
        # The frames get the pipes to themselves. Whatever is printed, by C code too, goes to standard error.
        self.reader: BufferedReader = os.fdopen(os.dup(0), "rb")
        self.writer = BufferedWriter(FileIO(os.dup(1), "wb"), buffer_size=1 << 17)
        os.dup2(2, 1)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        # This tells the experiment where the frames begin, after anything that was printed before.
        self.writer.write(b"\0dsminmax\0")
        self.writer.flush()
        self.lock = threading.Lock()
        self.spent = False
        self.forked = False
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._disown)

    def _disown(self) -> None:
        """Keeps a forked process, and what is in its copy of the buffer, away from the pipes."""
        self.forked = True
        nowhere = os.open(os.devnull, os.O_RDWR)
        for pipe in (self.reader, self.writer):
            if not pipe.closed:
                os.dup2(nowhere, pipe.fileno())

    def exchange(self, kind: int, *arrays: Array) -> Array:
        """Sends a frame and returns its reply, for one thread at a time. The end of an epoch has no reply."""
        if self.forked:
            raise RuntimeError(_FORKED)
        with self.lock:
            if self.spent:
                self._end()
            self.send(kind, *arrays)
            return arrays[0] if kind == END_EPOCH else self.receive()[1]

    def _end(self) -> NoReturn:
        self.spent = True
        raise BudgetSpent if threading.current_thread() is threading.main_thread() else _BudgetSpentInThread

    def send(self, kind: int, *arrays: Array) -> None:
        """Buffers a frame. It leaves with the next that needs a reply."""
        self.send_bytes(kind, b"".join(map(np.ndarray.tobytes, arrays)))

    def send_bytes(self, kind: int, body: bytes) -> None:
        """Is send for numbers that are already packed."""
        try:
            self.writer.write(_HEADER.pack(kind, len(body) // NUMBER.itemsize) + body)
        except OSError:
            self._end()

    def receive(self) -> tuple[int, Array]:
        """Returns the kind and the numbers of the next frame."""
        try:
            self.writer.flush()
        except OSError:
            self._end()
        header = self.reader.read(_HEADER.size)
        if len(header) < _HEADER.size:
            self._end()
        kind, count = _HEADER.unpack(header)
        if kind == _STOP:
            self._end()
        body = bytearray(count * NUMBER.itemsize)
        if self.reader.readinto(body) < len(body):
            self._end()
        return kind, np.frombuffer(body, NUMBER)


class _Reads:
    """The files that the program has opened for reading since it imported this package."""

    def __init__(self) -> None:
        self.paths: set[str] = set()
        self.declared = (0, 0)  # the numbers of those, and of the modules, in the last declaration
        if "DSMINMAX_FRAMES" in os.environ:
            sys.addaudithook(self._hear)

    def _hear(self, event: str, details: tuple[Any, ...]) -> None:
        writing = os.O_WRONLY | os.O_RDWR
        if event == "open" and isinstance(details[0], (str, os.PathLike)) and not details[2] & writing:
            self.paths.add(os.path.abspath(details[0]))

    def counts(self) -> tuple[int, int]:
        return len(self.paths), len(sys.modules)


_reads = _Reads()


def _own_files() -> list[str]:
    """The loaded modules and the files that were read, but for those of the system, of Python and of its libraries."""
    libraries = [os.path.realpath(sysconfig.get_path(name)) for name in ("stdlib", "platstdlib")]
    foreign = tuple(folder + os.sep for folder in (*libraries, "/proc", "/sys", "/dev", "/etc"))
    loaded = [getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())]
    paths = {os.path.realpath(path) for path in (*loaded, *_reads.paths) if isinstance(path, str)}
    own = (path for path in paths if "-packages" + os.sep not in path and not path.endswith(".pyc"))
    return sorted(path for path in own if not path.startswith(foreign) and os.path.isfile(path))


def declare(candidates: list[dict[str, Any]]) -> None:
    """Tells the experiment the candidates, and the files whose edits make its stored runs stale."""
    declaration = {"version": VERSION, "candidates": candidates, "files": _own_files()}
    with contextlib.suppress(KeyError, OSError), open(os.environ["DSMINMAX_DECLARATION"], "w") as file:
        json.dump(declaration, file)
    _reads.declared = _reads.counts()


def declare_news(candidates: list[dict[str, Any]]) -> None:
    """Declares again if anything has been loaded or read since."""
    if _reads.declared != _reads.counts():
        declare(candidates)
