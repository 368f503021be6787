"""Plays the games of dsminmax with a method that is written in Python.

    import dsminmax

    def solve(p):
        x, y = p.x, p.y
        while True:
            x, y = x - 0.005 * p.grad_x(x, y), y + 0.005 * p.grad_y(x, y)
            p.end_epoch(x, y)

    dsminmax.run(solve)

Give the script to an experiment as -external 'mine=python3 mine.py'.
"""

from __future__ import annotations

import contextlib
import json
import os
import struct
import sys
import sysconfig
import threading
from collections.abc import Callable, Iterable, Mapping
from io import BufferedReader, BufferedWriter, FileIO
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

_VERSION = 1
# The kinds of frame, as docs/your-method.md lists them.
_VALUES, _GRAD_X, _GRAD_Y, _END_EPOCH, _MIN_LOSSES = 1, 2, 3, 4, 5
_STOP = 18
_HEADER = struct.Struct("<II")
_NUMBER = np.dtype("<f8")
_FIELDS = 8  # before the arrays, in the first frame


class BudgetSpent(BaseException):
    """Ends the method. It is no Exception, so that a library's handler does not swallow it."""


class _BudgetSpentInThread(BudgetSpent, Exception):
    """Is an Exception too, since some pools hang if a worker raises anything else."""


_FORKED = (
    "a forked process cannot ask for values, since it would get those of the others; "
    "use threads, or give all points to values() at once"
)


class _Wire:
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
            return arrays[0] if kind == _END_EPOCH else self.receive()

    def _end(self) -> NoReturn:
        self.spent = True
        raise BudgetSpent if threading.current_thread() is threading.main_thread() else _BudgetSpentInThread

    def send(self, kind: int, *arrays: Array) -> None:
        """Buffers a frame. It leaves with the next that needs a reply."""
        try:
            self.writer.write(_HEADER.pack(kind, sum(a.size for a in arrays)))
            for array in arrays:
                self.writer.write(array.data)
        except OSError:
            self._end()

    def receive(self) -> Array:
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
        numbers = np.empty(count, _NUMBER)
        if self.reader.readinto(numbers.data) < numbers.nbytes:
            self._end()
        return numbers


class Problem:
    """Min over x of max over y of a function. Each value costs 1 of the budget, and each gradient 3.

    x, y: the start. x_bounds, y_bounds: the lower and the upper limits, which may be infinite.
    seed: what the method should take its randomness from. budget: the most that it may spend.
    has_gradients: whether grad_x and grad_y work. noisy: whether a value at one point may change.
    settings: the one of run's candidates to use.
    """

    def __init__(self, wire: _Wire, settings: Mapping[str, Any]) -> None:
        self._wire = wire
        self.settings: dict[str, Any] = dict(settings)
        numbers = wire.receive()
        version, nx, ny, seed, budget, gradients, _, noisy = (int(v) for v in numbers[:_FIELDS])
        if version != _VERSION:
            sys.exit(f"this dsminmax reads frames of version {_VERSION}, not {version}; use the one from that clone")
        self.seed: int = seed
        self.budget: int = budget
        self.has_gradients: bool = bool(gradients)
        self.noisy: bool = bool(noisy)
        of_x = numbers[_FIELDS : _FIELDS + 3 * nx].reshape(3, nx)
        of_y = numbers[_FIELDS + 3 * nx :].reshape(3, ny)
        self.x: Array = of_x[0]
        self.y: Array = of_y[0]
        self.x_bounds: tuple[Array, Array] = (of_x[1], of_x[2])
        self.y_bounds: tuple[Array, Array] = (of_y[1], of_y[2])
        self._sizes = (nx, ny)

    def value(self, x: ArrayLike, y: ArrayLike) -> float:
        """The function at one point."""
        return float(self._ask(_VALUES, x, y)[0])

    def values(self, xs: ArrayLike, ys: ArrayLike) -> Array:
        """The function at many points, one in each row. Either side may be a single point."""
        return self._ask_many(_VALUES, xs, ys)

    def min_losses(self, xs: ArrayLike, ys: ArrayLike) -> Array:
        """Like values, for what x minimises. That differs in a GAN, whose generator has its own loss."""
        return self._ask_many(_MIN_LOSSES, xs, ys)

    def grad_x(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The gradient of what x minimises."""
        return self._ask(_GRAD_X, x, y)

    def grad_y(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The gradient of what y maximises."""
        return self._ask(_GRAD_Y, x, y)

    def end_epoch(self, x: ArrayLike, y: ArrayLike) -> None:
        """Records the current point. The last one that the budget has paid for is the answer."""
        self._wire.exchange(_END_EPOCH, self._array(0, x, 1), self._array(1, y, 1))

    def _array(self, side: int, given: ArrayLike, most_axes: int) -> Array:
        array = np.ascontiguousarray(given, _NUMBER)
        if array.shape[-1] != self._sizes[side] or array.ndim > most_axes:
            name = "xy"[side]
            raise ValueError(f"{name} has the wrong length: its shape is {array.shape}, not ({self._sizes[side]},)")
        return array

    def _ask(self, kind: int, x: ArrayLike, y: ArrayLike) -> Array:
        return self._wire.exchange(kind, self._array(0, x, 1), self._array(1, y, 1))

    def _ask_many(self, kind: int, xs: ArrayLike, ys: ArrayLike) -> Array:
        sides = [np.atleast_2d(self._array(side, given, 2)) for side, given in enumerate((xs, ys))]
        (rows,) = np.broadcast_shapes(*(side.shape[:1] for side in sides))
        points = np.hstack([np.broadcast_to(side, (rows, side.shape[1])) for side in sides])
        return self._wire.exchange(kind, points.ravel())


def _own_files() -> list[str]:
    """The files of the loaded modules, but for those of Python itself and of installed libraries."""
    libraries = tuple(os.path.realpath(sysconfig.get_path(name)) + os.sep for name in ("stdlib", "platstdlib"))
    loaded = (getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values()))
    paths = {os.path.realpath(path) for path in loaded if isinstance(path, str) and "-packages" + os.sep not in path}
    return sorted(path for path in paths if not path.startswith(libraries) and os.path.isfile(path))


def _declare(candidates: list[dict[str, Any]]) -> None:
    """Tells the experiment the candidates, and the files whose edits make its stored runs stale."""
    declaration = {"version": _VERSION, "candidates": candidates, "files": _own_files()}
    with contextlib.suppress(KeyError, OSError), open(os.environ["DSMINMAX_DECLARATION"], "w") as file:
        json.dump(declaration, file)


def run(solve: Callable[[Problem], object], candidates: Iterable[Mapping[str, Any]] = ()) -> None:
    """Calls solve on the experiment's problem, until it returns or the budget is spent.

    The experiment tunes among the candidates first, and p.settings is its choice. They must survive JSON.
    """
    if os.environ.get("DSMINMAX_FRAMES") is None:
        sys.exit("This script is a method. Give it to an experiment, as in: -external 'mine=python3 mine.py'")
    try:
        listed = json.loads(json.dumps([dict(c) for c in candidates], allow_nan=False, default=np.generic.item))
    except (TypeError, ValueError) as error:
        sys.exit(f"Each candidate must be a dict of finite numbers, strings and lists ({error}).")
    chosen = os.environ.get("DSMINMAX_SETTINGS")
    settings = json.loads(chosen) if chosen else next(iter(listed), {})
    _declare(listed)
    wire = _Wire()
    try:
        with contextlib.suppress(BudgetSpent):
            solve(Problem(wire, settings))
    finally:
        _declare(listed)  # solve may have imported more
    with contextlib.suppress(OSError):  # the experiment may have stopped reading
        wire.writer.close()
