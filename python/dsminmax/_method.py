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
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array
from ._frames import END_EPOCH, GRAD_X, GRAD_Y, MIN_LOSSES, NUMBER, VALUES, VERSION, BudgetSpent, Wire, declare

__all__ = ["BudgetSpent", "Problem", "run"]

_FIELDS = 8  # before the arrays, in the first frame


class Problem:
    """Min over x of max over y of a function. Each value costs 1 of the budget, and each gradient 3.

    x, y: the start. x_bounds, y_bounds: the lower and the upper limits, which may be infinite.
    seed: what the method should take its randomness from. budget: the most that it may spend.
    has_gradients: whether grad_x and grad_y work. noisy: whether a value at one point may change.
    settings: the one of run's candidates to use.
    """

    def __init__(self, wire: Wire, settings: Mapping[str, Any]) -> None:
        self._wire = wire
        self.settings: dict[str, Any] = dict(settings)
        _, numbers = wire.receive()
        version, nx, ny, seed, budget, gradients, _, noisy = (int(v) for v in numbers[:_FIELDS])
        if version != VERSION:
            sys.exit(f"this dsminmax reads frames of version {VERSION}, not {version}; use the one from that clone")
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
        return float(self._ask(VALUES, x, y)[0])

    def values(self, xs: ArrayLike, ys: ArrayLike) -> Array:
        """The function at many points, one in each row. Either side may be a single point."""
        return self._ask_many(VALUES, xs, ys)

    def min_losses(self, xs: ArrayLike, ys: ArrayLike) -> Array:
        """Like values, for what x minimises. That differs in a GAN, whose generator has its own loss."""
        return self._ask_many(MIN_LOSSES, xs, ys)

    def grad_x(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The gradient of what x minimises."""
        return self._ask(GRAD_X, x, y)

    def grad_y(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The gradient of what y maximises."""
        return self._ask(GRAD_Y, x, y)

    def end_epoch(self, x: ArrayLike, y: ArrayLike) -> None:
        """Records the current point. The last one that the budget has paid for is the answer."""
        self._wire.exchange(END_EPOCH, self._array(0, x, 1), self._array(1, y, 1))

    def _array(self, side: int, given: ArrayLike, most_axes: int) -> Array:
        array = np.ascontiguousarray(given, NUMBER)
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
    declare(listed)
    wire = Wire()
    try:
        with contextlib.suppress(BudgetSpent):
            solve(Problem(wire, settings))
    finally:
        declare(listed)  # solve may have imported more
    with contextlib.suppress(OSError):  # the experiment may have stopped reading
        wire.writer.close()
