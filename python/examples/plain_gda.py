"""The paper's GDA, with four of its rates for tuning to choose from."""

import dsminmax


def solve(p: dsminmax.Problem) -> None:
    x, y, rate = p.x, p.y, p.settings["rate"]
    while True:
        x, y = x - rate * p.grad_x(x, y), y + rate * p.grad_y(x, y)
        p.end_epoch(x, y)


dsminmax.run(solve, candidates=[{"rate": rate} for rate in (0.005, 0.05, 0.001, 0.0005)])
