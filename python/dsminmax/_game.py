"""Offers a game to the benchmark, which then runs every method on it.

    import dsminmax

    dsminmax.game(lambda x, y: x @ y, [1.0], [1.0], x_bounds=(-3, 3), y_bounds=(-3, 3))

Give the script to the benchmark as -game 'mine=python3 game.py'.
"""

from __future__ import annotations

import contextlib
import os
import struct
import sys
from collections.abc import Callable
from typing import Optional

import numpy as np
from numpy.typing import ArrayLike

from . import _frames
from ._arguments import Array, Bounds, limits, numbers, takes_seed

Function = Callable[..., object]
Given = Optional[Function]
_ONE_NUMBER = struct.Struct("<d")


class _Answerer:
    """One of the user's functions, with the shape that it must return."""

    def __init__(self, name: str, function: Function, shape: tuple[int, ...]) -> None:
        self.name, self.function, self.shape = name, function, shape
        self.size = int(np.prod(shape))
        self.seeded = takes_seed(function)

    def __call__(self, x: Array, y: Array, seed: float) -> bytes:
        value = self.function(x, y, seed=int(seed)) if self.seeded else self.function(x, y)
        if isinstance(value, float) and self.size == 1:
            return _ONE_NUMBER.pack(value)
        answer = numbers(self.name, value)
        if answer.size != self.size or answer.ndim > 1 and self.size > 1 and answer.shape != self.shape:
            wanted = self.shape or "one number"
            sys.exit(f"{self.name} has returned the wrong shape: {answer.shape}, in place of {wanted}")
        return answer.astype(_frames.NUMBER).tobytes()


def game(
    f: Function,
    x0: ArrayLike,
    y0: ArrayLike,
    *,
    grad_x: Given = None,
    grad_y: Given = None,
    x_bounds: Bounds = None,
    y_bounds: Bounds = None,
    score: Given = None,
) -> None:
    """Answers the benchmark's requests for the game min over x of max over y of f(x, y), until it is done.

    Each function gets x and y in the shapes of x0 and y0. One that has an argument `seed` is noisy, and must take all
    its randomness from that. A run is judged by score(x, y), where lower is better, or else by the worst case of x.
    """
    if os.environ.get("DSMINMAX_FRAMES") is None:
        sys.exit("This script is a game. Give it to the benchmark, as in: -game 'mine=python3 game.py'")
    if (grad_x is None) != (grad_y is None):
        raise ValueError("give both grad_x and grad_y, or neither")
    x, y = np.array(x0, float, ndmin=1), np.array(y0, float, ndmin=1)
    offered = {
        _frames.VALUES: ("f", f, ()),
        _frames.GRAD_X: ("grad_x", grad_x, x.shape),
        _frames.GRAD_Y: ("grad_y", grad_y, y.shape),
        _frames.SCORE: ("score", score, ()),
    }
    answerers = {kind: _Answerer(name, given, shape) for kind, (name, given, shape) in offered.items() if given}
    noisy = any(answerer.seeded for kind, answerer in answerers.items() if kind != _frames.SCORE)
    fields = [_frames.VERSION, x.size, y.size, 0, 0, grad_x is not None, score is not None, noisy]
    description = [np.array(fields, float), x.ravel(), *limits("x", x_bounds, x), y.ravel(), *limits("y", y_bounds, y)]

    shaped = x.ndim > 1 or y.ndim > 1
    _frames.declare([])
    wire = _frames.Wire()
    with contextlib.suppress(_frames.BudgetSpent):
        wire.send(_frames.PROBLEM, *description)
        while True:
            kind, request = wire.receive()
            at_x, at_y = request[: x.size], request[x.size : -1]
            if shaped:
                at_x, at_y = at_x.reshape(x.shape), at_y.reshape(y.shape)
            answer = answerers[kind](at_x, at_y, request[-1])
            _frames.declare_news([])
            wire.send_bytes(_frames.REPLY, answer)
