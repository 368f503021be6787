"""Descent-ascent with torch.optim: Adam for x, and plain ascent for y."""

import torch

import dsminmax


def solve(p: dsminmax.Problem) -> None:
    torch.set_num_threads(1)  # the experiment already has a run on each core
    x, y = torch.from_numpy(p.x), torch.from_numpy(p.y)  # these share their memory with p.x and p.y
    players = [torch.optim.Adam([x], lr=1e-3), torch.optim.SGD([y], lr=1e-4, maximize=True)]
    while True:
        x.grad = torch.from_numpy(p.grad_x(p.x, p.y))
        y.grad = torch.from_numpy(p.grad_y(p.x, p.y))
        for player in players:
            player.step()
        p.x.clip(*p.x_bounds, out=p.x)
        p.end_epoch(p.x, p.y)


dsminmax.run(solve)
