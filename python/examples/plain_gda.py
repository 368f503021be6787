"""The paper's GDA, at the rate that suits the classifier on standardized features."""

import dsminmax

RATE = 0.005


def solve(p: dsminmax.Problem) -> None:
    x, y = p.x, p.y
    while True:
        x, y = x - RATE * p.grad_x(x, y), y + RATE * p.grad_y(x, y)
        p.end_epoch(x, y)


dsminmax.run(solve)
