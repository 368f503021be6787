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
import os
import struct
import sys
from collections.abc import Callable
from io import BufferedReader, BufferedWriter, FileIO

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["BudgetSpent", "Problem", "run"]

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

    def send(self, kind: int, *arrays: Array) -> None:
        """Buffers a frame. It leaves with the next that needs a reply."""
        try:
            self.writer.write(_HEADER.pack(kind, sum(a.size for a in arrays)))
            for array in arrays:
                self.writer.write(array.data)
        except OSError:
            raise BudgetSpent from None

    def receive(self) -> Array:
        try:
            self.writer.flush()
        except OSError:
            raise BudgetSpent from None
        header = self.reader.read(_HEADER.size)
        if len(header) < _HEADER.size:
            raise BudgetSpent
        kind, count = _HEADER.unpack(header)
        if kind == _STOP:
            raise BudgetSpent
        numbers = np.empty(count, _NUMBER)
        if self.reader.readinto(numbers.data) < numbers.nbytes:
            raise BudgetSpent
        return numbers


class Problem:
    """Min over x of max over y of a function. Each value costs 1 of the budget, and each gradient 3.

    x, y: the start. x_bounds, y_bounds: the lower and the upper limits, which may be infinite.
    seed: what the method should take its randomness from. budget: the most that it may spend.
    has_gradients: whether grad_x and grad_y work. noisy: whether a value at one point may change.
    """

    def __init__(self, wire: _Wire) -> None:
        self._wire = wire
        numbers = wire.receive()
        version, nx, ny, seed, budget, gradients, _, noisy = (int(v) for v in numbers[:_FIELDS])
        if version != _VERSION:
            sys.exit(f"dsminmax.py reads frames of version {_VERSION}, not {version}; use the one from that clone")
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
        self._wire.send(_END_EPOCH, self._array(0, x, 1), self._array(1, y, 1))

    def _array(self, side: int, given: ArrayLike, most_axes: int) -> Array:
        array = np.ascontiguousarray(given, _NUMBER)
        if array.shape[-1] != self._sizes[side] or array.ndim > most_axes:
            name = "xy"[side]
            raise ValueError(f"{name} has the wrong length: its shape is {array.shape}, not ({self._sizes[side]},)")
        return array

    def _ask(self, kind: int, x: ArrayLike, y: ArrayLike) -> Array:
        self._wire.send(kind, self._array(0, x, 1), self._array(1, y, 1))
        return self._wire.receive()

    def _ask_many(self, kind: int, xs: ArrayLike, ys: ArrayLike) -> Array:
        sides = [np.atleast_2d(self._array(side, given, 2)) for side, given in enumerate((xs, ys))]
        (rows,) = np.broadcast_shapes(*(side.shape[:1] for side in sides))
        self._wire.send(kind, np.hstack([np.broadcast_to(side, (rows, side.shape[1])) for side in sides]).ravel())
        return self._wire.receive()


def run(solve: Callable[[Problem], object]) -> None:
    """Calls solve on the experiment's problem, until it returns or the budget is spent."""
    if os.environ.get("DSMINMAX_FRAMES") is None:
        sys.exit("This script is a method. Give it to an experiment, as in: -external 'mine=python3 mine.py'")
    wire = _Wire()
    with contextlib.suppress(BudgetSpent):
        solve(Problem(wire))
    with contextlib.suppress(OSError):  # the experiment may have stopped reading
        wire.writer.close()
