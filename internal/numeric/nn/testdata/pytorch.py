"""Writes pytorch.json: losses and gradients from PyTorch, in float64.

    python3 pytorch.py > pytorch.json
"""

import json

import torch
from torch.nn import functional

torch.manual_seed(0)
torch.set_default_dtype(torch.float64)


def case(sizes, activation, gain):
    rows, positive = torch.randn(9, sizes[0]).float().double(), torch.rand(9) < 0.5
    layers = [(torch.randn(m, n + 1) / 2).requires_grad_() for n, m in zip(sizes, sizes[1:])]  # the bias comes first
    h = rows
    for layer in layers:
        h = functional.linear(h, layer[:, 1:], layer[:, 0])
        if gain:
            h = h * gain / torch.linalg.matrix_norm(layer[:, 1:], 2)
        if layer is not layers[-1]:
            h = activation(h)
    loss = functional.binary_cross_entropy_with_logits(h[:, 0], positive.double())
    flat = lambda tensors: torch.cat([t.flatten() for t in tensors]).tolist()
    return {"Rows": rows.tolist(), "Positive": positive.tolist(), "Params": flat(layers), "Loss": loss.item(), "Gradient": flat(torch.autograd.grad(loss, layers))}


def normalised(sizes):
    """A discriminator under PyTorch's own spectral_norm, once its power iteration has converged."""
    rows, positive = torch.randn(9, sizes[0]).float().double(), torch.rand(9) < 0.5
    layers = [torch.nn.utils.spectral_norm(torch.nn.Linear(n, m), n_power_iterations=1000) for n, m in zip(sizes, sizes[1:])]
    h = rows
    for layer in layers:
        layer.weight_orig.data *= 3  # far from a norm of 1, so that a divided bias would show
        h = layer(h) if layer is layers[-1] else torch.tanh(layer(h))
    loss = functional.binary_cross_entropy_with_logits(h[:, 0], positive.double())
    loss.backward()
    flat = lambda pick: torch.cat([torch.cat([pick(l.bias)[:, None], pick(l.weight_orig)], 1).flatten() for l in layers]).tolist()
    return {"Rows": rows.tolist(), "Positive": positive.tolist(), "Params": flat(lambda p: p.data), "Loss": loss.item(), "Gradient": flat(lambda p: p.grad)}


print(json.dumps({
    "leaky": case((4, 7, 1), lambda h: functional.leaky_relu(h, 0.1), 0),
    "divided bias": case((2, 6, 6, 1), torch.tanh, 4),
    "spectral_norm": normalised((2, 6, 6, 1)),
}))
