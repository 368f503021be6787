"""Times NumPy and PyTorch on the work of the Go benchmarks, on one core.

Reads {benchmark: evaluations} as JSON for the end-to-end benchmarks, and prints {benchmark: {peer: seconds}}.
A peer that is not installed is left out.
"""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import json
import sys
import time

import numpy as np

import searches

try:
    import torch

    torch.set_num_threads(1)
except ImportError:
    torch = None

ROWS = 512
NETWORKS = {"classifier": (30, 50, 1), "discriminator20": (2, 20, 20, 1), "discriminator64": (2, 64, 64, 1)}
random = np.random.default_rng(0)


def fastest(work, repeats=7, calls=200):
    """The seconds of one call, in the best of several repeats."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        for _ in range(calls):
            work()
        times.append((time.perf_counter() - began) / calls)
    return min(times)


def network(sizes):
    """Random rows, signs for their labels, and layers. The peers are spared spectral normalisation."""
    layers = [searches.new_layer(random, n, m) for n, m in zip(sizes, sizes[1:])]
    return random.standard_normal((ROWS, sizes[0]), np.float32), random.choice(np.float32([-1, 1]), ROWS), layers


def numpy_loss(name):
    rows, signs, layers = network(NETWORKS[name])

    def loss():
        h = rows
        for weight, bias in layers[:-1]:
            h = h @ weight
            h += bias
            h = np.maximum(h, np.float32(0.1) * h, out=h) if name == "classifier" else np.tanh(h, out=h)
        return searches.softplus(signs * (h @ layers[-1][0] + layers[-1][1])[:, 0]).mean()

    return fastest(loss)


def torch_model(name):
    rows, signs, layers = network(NETWORKS[name])
    rows, signs = torch.from_numpy(rows), torch.from_numpy(signs)
    parameters = [torch.from_numpy(array).requires_grad_() for layer in layers for array in layer]

    def losses():
        h = rows
        for weight, bias in zip(parameters[:-2:2], parameters[1:-2:2]):
            h = torch.addmm(bias, h, weight)
            h = torch.nn.functional.leaky_relu_(h, 0.1) if name == "classifier" else h.tanh_()
        return torch.nn.functional.softplus(signs * torch.addmm(parameters[-1], h, parameters[-2])[:, 0])

    return parameters, losses


def torch_loss(name):
    _, losses = torch_model(name)
    with torch.inference_mode():
        return fastest(lambda: losses().mean())


def torch_gradient(name):
    parameters, losses = torch_model(name)
    return fastest(lambda: torch.autograd.grad(losses().mean(), parameters))


def torch_gda(gradients, rate=0.0005, penalty=100.0, hidden=50):
    """The protocol clamped. One backward pass serves both players, and p's gradient is in closed form."""
    table = np.loadtxt(searches.TOP / "data/wdbc.csv", str, delimiter=",", skiprows=2)[:ROWS]
    rows, labels = torch.tensor(table[:, :-1].astype(np.float32)), torch.tensor(table[:, -1] == "benign").float()
    first, second = 0.01 * torch.randn(rows.shape[1], hidden), 0.01 * torch.randn(hidden)
    parameters = [v.requires_grad_() for v in (first, torch.zeros(hidden), second, torch.zeros(1))]
    p, functional = torch.full((ROWS,), 1 / ROWS), torch.nn.functional

    def epoch():
        logits = functional.leaky_relu(torch.addmm(parameters[1], rows, first)) @ second + parameters[3]
        each = functional.binary_cross_entropy(logits.sigmoid(), labels, reduction="none")
        slopes = torch.autograd.grad(each, parameters, p)
        with torch.no_grad():
            p.add_(each - 2 * penalty * (p - 1 / ROWS), alpha=rate)
            for parameter, slope in zip(parameters, slopes):
                parameter.sub_(slope, alpha=rate)

    return fastest(epoch, repeats=1, calls=gradients // 2) * (gradients // 2)


def main():
    counts, seconds = json.load(sys.stdin), {}
    for name in NETWORKS:
        seconds["Loss/" + name] = {"NumPy": numpy_loss(name)}
        if torch:
            seconds["Loss/" + name]["PyTorch"] = torch_loss(name)
            seconds["Gradient/" + name] = {"PyTorch": torch_gradient(name)}
    if counts:
        time_experiments(counts, seconds)
    json.dump(seconds, sys.stdout)


def time_experiments(counts, seconds):
    if torch:
        seconds["Fold/gda"] = {"PyTorch": torch_gda(counts["Fold/gda"])}
        seconds["Fold/gda-from-python"] = seconds["Fold/gda"]
    once = {"repeats": 1, "calls": 1}
    seconds["Fold/ds"] = {"NumPy": fastest(lambda: searches.robust_fold(counts["Fold/ds"], reuse_units=False), **once)}
    seconds["Fold/ds, peer reuses units"] = {"NumPy": fastest(lambda: searches.robust_fold(counts["Fold/ds"], reuse_units=True), **once)}
    seconds["Ring"] = {"NumPy": fastest(lambda: searches.ring_gan(counts["Ring"]), **once)}


main()
