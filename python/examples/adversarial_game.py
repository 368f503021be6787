"""Adversarial training of a logistic regression on the paper's tumours, in PyTorch.

x is the weights. y shifts the features of each class, by at most 0.3 of their standard deviations.
"""

from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

import dsminmax

Array = NDArray[np.float64]
FEATURES, REACH, PENALTY = 5, 0.3, 0.01

table = np.loadtxt(Path(__file__).parents[2] / "data" / "wdbc.csv", str, delimiter=",", skiprows=2)
rows = torch.tensor(table[:, :FEATURES].astype(float))
rows = (rows - rows.mean(0)) / rows.std(0)
classes = torch.tensor(table[:, -1] == "malignant").long()
signs = 2 * classes - 1
torch.set_num_threads(1)


def loss(weights: torch.Tensor, shifts: torch.Tensor) -> torch.Tensor:
    margins = signs * ((rows + shifts[classes]) @ weights)
    return torch.nn.functional.softplus(-margins).mean() + PENALTY * weights @ weights


def f(x: Array, y: Array) -> torch.Tensor:
    return loss(torch.tensor(x), torch.tensor(y))


def gradients(x: Array, y: Array) -> tuple[torch.Tensor, ...]:
    point = torch.tensor(x, requires_grad=True), torch.tensor(y, requires_grad=True)
    return torch.autograd.grad(loss(*point), point)


def worst_loss(x: Array, _: Array) -> torch.Tensor:
    """The worst shift moves each class straight toward the other."""
    return f(x, REACH * np.sign([x, -x]))


dsminmax.game(
    f,
    np.zeros(FEATURES),
    np.zeros((2, FEATURES)),
    grad_x=lambda x, y: gradients(x, y)[0],
    grad_y=lambda x, y: gradients(x, y)[1],
    y_bounds=(-REACH, REACH),
    score=worst_loss,
)
