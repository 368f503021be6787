"""Prints what a call of f costs through dsminmax.minmax, beyond its cost in Python alone, with 50 + 50 variables."""

import time

import numpy as np
from numpy.typing import NDArray

import dsminmax

CALLS, TURNS = 100_000, 3


def f(x: NDArray[np.float64], y: NDArray[np.float64]) -> float:
    return float(x @ x + x @ y - y @ y)


start = np.ones(50)
extra = []
for _ in range(TURNS):
    began = time.perf_counter()
    calls = dsminmax.minmax(f, start, start, budget=CALLS, forcing=1).evaluations
    solved = time.perf_counter()
    for _ in range(calls):
        f(start, start)
    extra.append((2 * solved - began - time.perf_counter()) / calls)
print(f"A call costs {1e6 * min(extra):.1f} µs more than in Python alone.")
