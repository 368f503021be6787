"""The two direct searches of the experiments in vectorised NumPy, for timing.

Each follows the Go version's algorithm and settings, in float32, until it has
made a given number of evaluations. A complete poll is one batched computation,
and what the opponent's move leaves unchanged is not computed again.
"""

import csv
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


class Player:
    """A tanh network whose layers are matrices with the bias in column 0. It keeps each layer's input."""

    def __init__(self, random, width, outputs, update, gains=None):
        self.random, self.update, self.gains, self.step = random, update, gains, update["Step"]
        shapes = ((width, 3), (width, width + 1), (outputs, width + 1))
        self.layers = [F(random.uniform(-1, 1, shape) / np.sqrt(shape[1] - 1)) for shape in shapes]
        self.right = [np.ones(shape[1] - 1, F) for shape in shapes]
        self.scales = [F(1)] * 3
        self.chances = np.cumsum(update["Weight"]) / np.sum(update["Weight"])

    def power_iterate(self):
        for i, layer in enumerate(self.layers):
            v = (layer[:, 1:] @ self.right[i]) @ layer[:, 1:]
            self.right[i] = v / np.sqrt(v @ v)
            self.scales[i] = F(self.gains[i]) / np.linalg.norm(layer[:, 1:] @ self.right[i])

    def forward(self, h, start=0, changed=None):
        """Returns the inputs of the layers from start on, and the output. changed replaces layer start, and may be a stack."""
        seen = [h]
        for i in range(start, 3):
            layer = changed if i == start and changed is not None else self.layers[i]
            if self.gains:
                layer = layer * self.scales[i]
            h = np.ascontiguousarray(layer[..., 1:]) @ h
            h += layer[..., :1]
            seen.append(np.tanh(h, out=h) if i < 2 else h)
        return seen

    def poll(self):
        """Returns a layer's index, and a stack of its trial versions."""
        i, pairs = int(self.chances.searchsorted(self.random.random())), self.update["Pairs"]
        d = self.random.standard_normal((pairs, self.layers[i].shape[1]), F)
        d *= F(self.step * self.update["Scale"][i]) / np.sqrt((d * d).sum(1, keepdims=True))
        stack = np.repeat(self.layers[i][None], 2 * pairs, 0)
        units = self.random.integers(len(stack[0]), size=pairs)
        stack[np.arange(0, 2 * pairs, 2), units] += d
        stack[np.arange(1, 2 * pairs, 2), units] -= d
        return i, stack

    def adapt(self, successful, done):
        decay = self.update["Decay"]
        left = decay["Floor"] + (1 - decay["Floor"]) * (1 - done) ** decay["Power"]
        self.step = min(self.step * 1.5, self.update["Step"] * left) if successful else self.step / 1.5


def ring_gan(evaluations):
    """The tuned recipe, without the aids that cost no time. A trial reuses the layers below the one that it moves."""
    rows = csv.DictReader((TOP / "internal/tuning/tables/gan.csv").read_text().splitlines())
    row = next(r for r in rows if (r["problem"], r["method"], r["chosen"]) == ("aided ring", "ds", "yes"))
    recipe, random = json.loads(row["settings"]), np.random.default_rng(0)
    game, settings = recipe["Game"], recipe["Settings"]
    batch, used = game["Batch"], 0
    g, d = Player(random, game["Width"], 2, settings["Min"]), Player(random, game["Width"], 1, settings["Max"], game["Gain"])
    angles = 2 * np.pi * np.arange(7) / 7
    centres, signs = F(0.75 * np.array([np.cos(angles), np.sin(angles)])), np.repeat(F([-1, 1]), batch)
    while used < evaluations:
        done = used / evaluations
        d.power_iterate()
        made = g.forward(random.standard_normal((2, batch), F))
        real = centres[:, random.integers(7, size=batch)] + F(0.05) * random.standard_normal((2, batch), F)
        judged = d.forward(np.hstack([real, made[-1]]))
        loss, used = softplus(signs * judged[-1][0]).sum() / batch, used + 2
        for _ in range(settings["Max"]["Polls"]):
            i, stack = d.poll()
            for layer in stack:  # the first success ends the poll
                tried = d.forward(judged[i], i, layer)
                value, used = softplus(signs * tried[-1][0]).sum() / batch, used + 1
                if successful := value < loss - 1e-3 * d.step**2:
                    d.layers[i], judged[i:], loss = layer, tried, value
                    break
            d.adapt(successful, done)
        loss = -softplus(judged[-1][0, batch:]).mean()
        for _ in range(settings["Min"]["Polls"]):
            i, stack = g.poll()
            values = -softplus(d.forward(g.forward(made[i], i, stack)[-1])[-1][:, 0]).mean(1)
            best, used = values.argmin(), used + len(stack)
            g.adapt(successful := values[best] < loss - 1e-3 * g.step**2, done)
            if successful:
                g.layers[i] = stack[best]
                break
    return g.forward(random.standard_normal((2, 10_000), F))[-1]
