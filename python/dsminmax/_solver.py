"""Runs the command minmax, and answers its requests with a Python function."""

from __future__ import annotations

import contextlib
import json
import math
import os
import select
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Bounds, limits, numbers, takes_seed

Flag = Union[bool, int, float, str, "os.PathLike[str]", None]
BoundsOrText = Union[Bounds, str]
Method = Optional[str]
Callback = Optional[Callable[[Array, Array], object]]

# A frame is its kind, the sizes of x and y, and a seed. Then come x and y.
_HEADER = struct.Struct("<4I")
_REQUEST, _REPORT = 1, 2
_TRIES = 100  # of about a microsecond each
_BAD_FLAGS, _NO_EQUILIBRIUM = 2, 3  # exit codes
# These flags are those of the paper's method alone, and so choose it.
_DIRECT_SEARCH_FLAGS = {"variant", "forcing", "step", "gamma", "directions", "pairs", "samples"}
_INSTALL = (
    "the command minmax is not on the PATH; in a clone of dsminmax, run `go install ./cmd/minmax`, "
    "and add the folder $(go env GOPATH)/bin to the PATH"
)


@dataclass(frozen=True)
class Result:
    """The answer. `warnings` says why it may not be what it seems, and `details` has all that the command printed."""

    x: Array
    y: Array
    value: float
    warnings: list[str]
    evaluations: int
    status: str
    details: dict[str, Any]

    @property
    def success(self) -> bool:
        """Whether the search came to its end, with an answer that needs no warning."""
        return self.status not in ("canceled", "no_equilibrium") and not self.warnings


def minmax(
    f: Callable[..., object],
    x0: ArrayLike,
    y0: ArrayLike,
    method: Method = None,
    budget: float = 10_000,
    noisy: bool = False,
    x_bounds: BoundsOrText = None,
    y_bounds: BoundsOrText = None,
    args: tuple[object, ...] = (),
    callback: Callback = None,
    **flags: Flag,
) -> Result:
    """Minimises over x the maximum over y of f(x, y, *args), by the command's default method unless told otherwise.

    f gets x and y in the shapes of x0 and y0, and the request's seed if it has an argument `seed`. With constraints=n,
    it returns the value and then the n constraints. Bounds are a pair (lower, upper) for each variable or one pair
    for all, in which None is open, or scipy.optimize.Bounds, or the command's own text. callback(x, y) gets each
    design that is the best so far. Any other flag of the command is a keyword, as in seed=2 or variant="optimistic".

    Ctrl-C, or StopIteration in the callback, returns the best design so far with the status "canceled".
    Any other exception ends the search, and reaches the caller.
    """
    program = shutil.which("minmax")
    if program is None:
        raise FileNotFoundError(_INSTALL)
    if method is None and any(flags.get(name) is not None for name in _DIRECT_SEARCH_FLAGS):
        method = "ds"
    options: dict[str, Flag] = {"method": method, "budget": budget, "noisy": noisy, "report": bool(callback), **flags}
    x, y = np.array(x0, float, ndmin=1), np.array(y0, float, ndmin=1)
    model = _Model(f, args if isinstance(args, tuple) else (args,), callback, x.shape, y.shape, options)

    with tempfile.TemporaryDirectory() as folder:
        for name, start, bounds in (("x", x, x_bounds), ("y", y, y_bounds)):
            values = ",".join(map(repr, start.ravel().tolist()))
            texts = {f"{name}0": values, f"{name}_bounds": _ranges(name, bounds, start)}
            for flag, text in texts.items():
                Path(folder, flag).write_text(text, "utf-8")  # a command line has no room for many variables
                options[flag] = "@" + os.path.join(folder, flag)
        words = [f"-{name.replace('_', '-')}={value}" for name, value in options.items() if value not in (None, "")]
        details = _solve([program, "-frames", *words], model)

    value = details["value"]
    if value is None:
        value = math.inf if details.get("unsafe") else math.nan
    best_x, best_y = model.shaped(np.array(details["x"], float), np.array(details["y"], float))
    warnings = details.get("warnings", [])
    return Result(best_x, best_y, value, warnings, details["evaluations"], details["status"], details)


def _ranges(name: str, bounds: BoundsOrText, start: Array) -> str:
    if bounds is None or isinstance(bounds, str):
        return bounds or ""
    lower, upper = limits(name, bounds, start)
    pairs = zip(lower.tolist(), upper.tolist())
    return ",".join(":".join(repr(v) if math.isfinite(v) else "" for v in pair) for pair in pairs)


@dataclass
class _Model:
    """The user's functions."""

    f: Callable[..., object]
    args: tuple[object, ...]
    callback: Callback
    x_shape: tuple[int, ...]
    y_shape: tuple[int, ...]
    options: dict[str, Flag]

    def shaped(self, x: Array, y: Array) -> tuple[Array, Array]:
        """A flat y stays flat, since a list of cases makes it longer than its start."""
        return x.reshape(self.x_shape), y.reshape(self.y_shape) if y.size == math.prod(self.y_shape) else y

    def serve(self, frames: IO[bytes], replies: int) -> bytes:
        """Answers every request, and returns the bytes that have been read beyond the last."""
        outputs = 1 + int(str(self.options.get("constraints") or 0))
        pack = struct.Struct(f"<{outputs}d").pack
        wait, seeded = _waiter(frames.fileno()), takes_seed(self.f)
        flat = len(self.x_shape) == len(self.y_shape) == 1
        while True:
            wait()
            header = frames.read(_HEADER.size)
            if len(header) < _HEADER.size or header[0] not in (_REQUEST, _REPORT):
                return header
            kind, nx, ny, seed = _HEADER.unpack(header)
            point = np.frombuffer(bytearray(frames.read(8 * (nx + ny))), "<f8")
            x, y = (point[:nx], point[nx:]) if flat else self.shaped(point[:nx], point[nx:])
            if kind == _REPORT and self.callback:
                try:
                    self.callback(x, y)
                except StopIteration:
                    return b""
                continue
            value = self.f(x, y, *self.args, seed=seed) if seeded else self.f(x, y, *self.args)
            answer = (value,) if isinstance(value, float) else numbers("f", value).ravel()
            if len(answer) != outputs:
                raise ValueError(
                    f"f has returned {len(answer)} numbers, and the value and its constraints are {outputs}"
                )
            with contextlib.suppress(BrokenPipeError):  # the next read finds that the command has ended
                os.write(replies, pack(*answer))


def _solve(command: list[str], model: _Model) -> dict[str, Any]:
    """Returns what the command prints, and leaves no process running."""
    with tempfile.TemporaryFile() as messages:
        pipe = subprocess.PIPE
        # In a session of its own, Ctrl-C reaches only Python.
        child = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=messages, start_new_session=True)
        assert child.stdin is not None and child.stdout is not None
        printed, interruption = b"", None
        try:
            try:
                printed = model.serve(child.stdout, child.stdin.fileno())
            except KeyboardInterrupt as caught:
                interruption = caught
            child.stdin.close()  # which stops the search
            printed += child.stdout.read()
            child.wait()
        finally:
            child.kill()
            child.wait()
            child.stdin.close()
            child.stdout.close()
        messages.seek(0)
        said = messages.read().decode(errors="replace").strip()
    result = printed[max(printed.rfind(b'{"x":['), 0) :]
    if child.returncode in (0, _NO_EQUILIBRIUM) and result.startswith(b'{"x":['):
        return dict(json.loads(result))
    if interruption:
        raise interruption
    if child.returncode == _BAD_FLAGS:
        raise ValueError(said)
    raise RuntimeError(said or "minmax has ended with no answer")


def _waiter(pipe: int) -> Callable[[], None]:
    """Returns what stays awake for a moment until the next request comes. Waking takes longer than a cheap f."""
    if sys.platform != "linux":
        return lambda: None
    poll = select.poll()
    poll.register(pipe, select.POLLIN)

    def wait() -> None:
        for _ in range(_TRIES):
            if poll.poll(0):
                return
            os.sched_yield()  # the command may need this very core

    return wait
