"""The game xy, on which simultaneous GDA spirals outward and extragradient converges."""

import numpy as np
from numpy.typing import NDArray

import dsminmax

Array = NDArray[np.float64]


def f(x: Array, y: Array) -> float:
    return float(x @ y)


def distance(x: Array, y: Array) -> float:
    """From the equilibrium, which is at 0."""
    return float(np.sqrt(x @ x + y @ y))


dsminmax.game(
    f, [1.0], [1.0], grad_x=lambda x, y: y, grad_y=lambda x, y: x, x_bounds=(-3, 3), y_bounds=(-3, 3), score=distance
)
