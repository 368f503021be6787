"""Reads starts, bounds and values as a user of SciPy writes them."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Optional, Protocol, Union, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


@runtime_checkable
class Box(Protocol):
    """What scipy.optimize.Bounds has."""

    @property
    def lb(self) -> ArrayLike: ...

    @property
    def ub(self) -> ArrayLike: ...


Pair = Sequence[Optional[float]]
Bounds = Union[Box, Pair, Sequence[Pair], ArrayLike, None]


def takes_seed(function: Callable[..., object]) -> bool:
    """Whether a function has an argument of that name."""
    try:
        return "seed" in inspect.signature(function).parameters
    except (TypeError, ValueError):  # a built-in function may have no signature
        return False


def numbers(name: str, value: object) -> Array:
    """What a function has returned, as an array in which a masked entry is NaN."""
    if value is None:
        raise TypeError(f"{name} has returned None; return a number, or nan for a point that fails")
    if isinstance(value, (tuple, list)):
        return np.array([numbers(name, entry) for entry in value], float)
    if hasattr(value, "detach"):  # a tensor of PyTorch
        value = value.detach().cpu().numpy()
    if isinstance(value, np.ma.MaskedArray):
        return np.array(np.ma.filled(value.astype(float), math.nan), float)
    return np.asarray(value, float)


def _side(given: object, open_end: float) -> Array:
    entries = np.array(given, object)
    return np.array([open_end if v is None else v for v in entries.flat], float).reshape(entries.shape)


def _readings(bounds: Bounds, start: Array) -> list[tuple[Array, Array]]:
    """Every way in which some bounds give a lower and an upper limit to each variable."""
    sides: list[tuple[object, object]] = []
    if isinstance(bounds, Box):
        sides.append((bounds.lb, bounds.ub))
    else:
        given = np.array(bounds, object)
        if given.ndim > 1 and given.shape[-1] == 2:  # a pair for each variable
            sides.append((given[..., 0], given[..., 1]))
        if given.ndim > 0 and len(given) == 2:  # the lows and the highs
            sides.append((given[0], given[1]))
    readings = []
    for lows, highs in sides:
        lower, upper = _side(lows, -math.inf), _side(highs, math.inf)
        if all(side.size in (1, start.size) for side in (lower, upper)):
            readings.append((np.resize(lower, start.size), np.resize(upper, start.size)))
    return readings


def limits(name: str, bounds: Bounds, start: Array) -> tuple[Array, Array]:
    """The lower and the upper limit of each variable. Bounds that are empty or ambiguous are refused."""
    forms = "give a pair (lower, upper), one such pair for each variable, or scipy.optimize.Bounds"
    try:
        readings = _readings((None, None) if bounds is None else bounds, start)
    except (TypeError, ValueError):
        readings = []
    if not readings:
        raise ValueError(f"{name}_bounds do not fit the {start.size} variables; {forms}")
    valid = [(low, high) for low, high in readings if np.all((low <= high) & (low < math.inf) & (high > -math.inf))]
    if not valid:
        raise ValueError(f"{name}_bounds leave no number for some variable; give lower <= upper, or None for open")
    if isinstance(bounds, list) and all(isinstance(pair, tuple) for pair in bounds):  # as SciPy's pairs are written
        return valid[0]
    point = start.ravel()
    valid = [(low, high) for low, high in valid if np.all((low <= point) & (point <= high))] or valid[:1]
    if not np.array_equal(valid[0], valid[-1]):
        raise ValueError(
            f"{name}_bounds are ambiguous: they could be two pairs, or the lows and the highs; "
            "give a list of tuples, such as [(0, 5), (1, 8)], or scipy.optimize.Bounds"
        )
    return valid[0]
