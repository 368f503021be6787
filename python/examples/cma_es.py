"""CMA-ES from pycma, for the benchmark's boxes. It scores each x by its worst value on a pool of cases."""

import cma
import numpy as np

import dsminmax

POOL = 12  # the cases that are kept, and the fresh ones that each generation tries
STEP = 0.25  # of the unit box


def solve(p: dsminmax.Problem) -> None:
    random = np.random.default_rng(p.seed)
    pool = p.y[np.newaxis]
    # pycma needs two variables, so the design is padded with one that has no effect.
    options = {"bounds": [0, 1], "seed": p.seed + 1, "verbose": -9}
    search = cma.CMAEvolutionStrategy([*p.x, 0.5], STEP, options)
    best = p.x
    while True:
        cases = np.vstack([pool, random.uniform(*p.y_bounds, size=(POOL, p.y.size))])
        pool = cases[np.argsort(-p.values(best, cases))[:POOL]]
        p.end_epoch(best, pool[0])
        designs = search.ask()
        worst = [float(p.values(x[:-1], pool).max()) for x in designs]
        search.tell(designs, worst)
        best = designs[int(np.argmin(worst))][:-1]


dsminmax.run(solve)
