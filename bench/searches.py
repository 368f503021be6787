"""The two direct searches of the experiments in vectorised NumPy, for timing.

Each follows the Go version's algorithm and settings, in float32, until it has
made a given number of evaluations. A complete poll is one batched computation,
and what the opponent's move leaves unchanged is not computed again.
"""

import json
import pathlib

import numpy as np

TOP = pathlib.Path(__file__).resolve().parent.parent
F = np.float32


def softplus(z):
    return np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))


def leaky(z):
    return np.maximum(z, F(0.1) * z)


def new_layer(random, inputs, outputs):
    return [F(random.uniform(-1, 1, shape) / np.sqrt(inputs)) for shape in ((inputs, outputs), (outputs,))]


def mirrored_signs(random, pairs, size):
    d = (random.integers(0, 2, (pairs, size), np.int8) - F(0.5)) * F(2 / np.sqrt(size))
    return np.concatenate([d, -d])


def robust_fold(evaluations, reuse_units, penalty=0.05, pairs=10, p_pairs=16, hidden=50, max_step=0.05, forcing=1e-6):
    """The raw protocol. With reuse_units, a trial recomputes only the unit that it moves."""
    random, n = np.random.default_rng(0), 512
    table = np.loadtxt(TOP / "data/wdbc.csv", str, delimiter=",", skiprows=2)[:n]
    columns = np.vstack([np.ones(n, F), table[:, :-1].astype(F).T])
    signs = np.where(table[:, -1] == "malignant", F(-1), F(1))
    first, second = F(random.uniform(-5e-4, 5e-4, (hidden, len(columns)))), F(random.uniform(-5e-4, 5e-4, hidden + 1))
    units = np.vstack([np.ones(n, F), leaky(first @ columns)])
    logits = second @ units
    losses, offset = softplus(signs * logits), np.zeros(n)  # offset is p - 1/n
    step, p_step, used = max_step, 1, 0
    while used < evaluations:
        pull = losses / np.float64(n)
        for rows in random.integers(n, size=(10, p_pairs)):  # each direction moves one p, and so changes one term
            slopes = pull[rows] - 2 * penalty * offset[rows]
            best, used = np.abs(slopes).argmax(), used + 2 * p_pairs
            if abs(slopes[best]) * p_step > 1.1 * penalty * p_step**2:
                offset[rows[best]] += np.copysign(p_step, slopes[best])
                p_step = min(2 * p_step, 1)
            else:
                p_step = max(p_step / 2, 1e-9)
        weights, step = F((offset + 1 / n) / n), min(2 * step, max_step)
        while used < evaluations:
            inner = random.random() < 0.75
            d = F(step) * mirrored_signs(random, pairs, len(columns) if inner else len(second))
            j = np.tile(random.integers(hidden, size=pairs), 2)
            if not inner:
                tried = (second + d) @ units
            elif reuse_units:
                tried = logits + second[j + 1, None] * (leaky((first[j] + d) @ columns) - units[j + 1])
            else:
                tried = np.empty((2 * pairs, n), F)
                for trial in range(2 * pairs):  # one stacked product would fall out of the cache, and is slower
                    layer = first.copy()
                    layer[j[trial]] += d[trial]
                    tried[trial] = second[0] + second[1:] @ leaky(layer @ columns)
            each = softplus(signs * tried)
            values = each @ weights
            best, used = values.argmin(), used + 2 * pairs
            if values[best] < losses @ weights - forcing * step**2:
                logits, losses = tried[best], each[best]
                if inner:
                    first[j[best]] += d[best]
                    units[j[best] + 1] = leaky(first[j[best]] @ columns)
                else:
                    second += d[best]
                break
            step = max(step / 2, 1e-9)
    return np.mean(signs * logits > 0)


def unit_moves(random, layer, pairs, length):
    """Returns a stack of a layer's trial versions, in each of which one unit has moved."""
    d = random.standard_normal((pairs, layer.shape[1]), F)
    d *= F(length) / np.sqrt((d * d).sum(1, keepdims=True))
    stack, units = np.repeat(layer[None], 2 * pairs, 0), random.integers(len(layer), size=pairs)
    stack[np.arange(0, 2 * pairs, 2), units] += d
    stack[np.arange(1, 2 * pairs, 2), units] -= d
    return stack


def forward(layers, h, start=0, changed=None):
    """Returns the inputs of the layers from start on, and the output. changed, which may be a stack, replaces one."""
    seen = [h]
    for i in range(start, 3):
        layer = changed if i == start and changed is not None else layers[i]
        h = np.ascontiguousarray(layer[..., 1:]) @ h
        h += layer[..., :1]
        seen.append(np.tanh(h, out=h) if i < 2 else h)
    return seen


def ring_gan(evaluations):
    """The committed recipe's batches and kinds of poll. It is spared spectral normalisation and whitening.

    A trial reuses the layers below the one that it moves, and a rotation recomputes only its two units.
    """
    recipe = json.loads((TOP / "internal/study/ganstudy/recipes/ring-ds.json").read_text())
    game, settings, random, used = recipe["Game"], recipe["Settings"], np.random.default_rng(0), 0
    width, low, high = game["Width"], settings["Min"], settings["Max"]
    g, d = (
        [F(random.uniform(-1, 1, s) / np.sqrt(s[1] - 1)) for s in ((width, 3), (width, width + 1), (outputs, width + 1))]
        for outputs in (2, 1)
    )
    angles = 2 * np.pi * np.arange(7) / 7
    centres, rotation = F(0.75 * np.array([np.cos(angles), np.sin(angles)])), 3
    chances = [np.cumsum(side["Weight"]) / np.sum(side["Weight"]) for side in (low, high)]
    while used < evaluations:
        done = used / evaluations
        batch = int(1 / ((1 - done) / game["Batch"] + done / game["FinalBatch"])) // 64 * 64 or 64
        signs, made = np.repeat(F([-1, 1]), batch), forward(g, random.standard_normal((2, batch), F))
        real = centres[:, random.integers(7, size=batch)] + F(0.05) * random.standard_normal((2, batch), F)
        judged = forward(d, np.hstack([real, made[-1]]))
        loss, used = softplus(signs * judged[-1][0]).sum(), used + 2
        for kind in chances[1].searchsorted(random.random(high["Polls"])):
            length, i = high["Step"] * high["Scale"][kind], 1 if kind == rotation else kind % 4
            if kind == rotation:
                two, cos, sin = random.choice(width, 2, replace=False), np.cos(length), np.sin(length)
                stack = np.repeat(d[1][None], 2, 0)
                stack[:, two] = F([[[cos, sin], [-sin, cos]], [[cos, -sin], [sin, cos]]]) @ d[1][two]
                units = np.tanh(stack[:, two, 1:] @ judged[1] + stack[:, two, :1])
                logits = judged[3][0] + d[2][0, two + 1] @ (units - judged[2][two])
            else:
                stack = unit_moves(random, d[i], high["Pairs"], length)
                logits = forward(d, judged[i], i, stack)[-1][:, 0]
            values, used = softplus(signs * logits).sum(1), used + len(stack)
            if values[best := values.argmin()] < loss:
                d[i], loss = stack[best], values[best]
                if kind == rotation:
                    judged[2][two], judged[3][0] = units[best], logits[best]
                else:
                    judged[i:] = forward(d, judged[i], i)
        loss = -softplus(judged[-1][0, batch:]).sum()
        for i in chances[0].searchsorted(random.random(low["Polls"])):
            stack = unit_moves(random, g[i], low["Pairs"], low["Step"] * low["Scale"][i])
            values, used = -softplus(forward(d, forward(g, made[i], i, stack)[-1])[-1][:, 0]).sum(1), used + len(stack)
            if values.min() < loss:
                g[i] = stack[values.argmin()]
                break
    return forward(g, random.standard_normal((2, 10_000), F))[-1]
