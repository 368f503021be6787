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
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import IO, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Flag = Union[bool, int, float, str, "os.PathLike[str]", None]
Bounds = Union[str, ArrayLike, None]
Json = Union[None, bool, int, float, str, "list[Json]", "dict[str, Json]"]

# A request is its version, the sizes of x and y, and a seed. Then come x and y.
_HEADER = struct.Struct("<4I")
_VERSION = 1
_TRIES = 100  # of about a microsecond each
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
    details: dict[str, Json]


def minmax(
    f: Callable[[Array, Array], float | Sequence[float] | Array],
    x0: ArrayLike,
    y0: ArrayLike,
    method: str = "ds",
    budget: float = 10_000,
    noisy: bool = False,
    x_bounds: Bounds = None,
    y_bounds: Bounds = None,
    **flags: Flag,
) -> Result:
    """Minimises over x the maximum over y of f(x, y).

    Bounds are a pair (lower, upper) for each variable or one pair for all, in which None is open, or the command's
    own text. Any other flag of the command is a keyword, as in seed=2 or variant="optimistic". With constraints=n,
    f returns the value and then the n constraints. An exception in f ends the search, and reaches the caller.
    """
    program = shutil.which("minmax")
    if program is None:
        raise FileNotFoundError(_INSTALL)
    options: dict[str, Flag] = {"method": method, "budget": budget, "noisy": noisy, **flags}
    for name, start, bounds in (("x", x0, x_bounds), ("y", y0, y_bounds)):
        values = np.asarray(start, float).ravel()
        options[f"{name}0"] = ",".join(repr(float(v)) for v in values)
        options[f"{name}_bounds"] = _ranges(name, bounds, values.size)
    words = [f"-{name.replace('_', '-')}={value}" for name, value in options.items() if value not in (None, "")]
    outputs = 1 + int(str(flags.get("constraints") or 0))

    with tempfile.TemporaryFile() as messages:
        pipe = subprocess.PIPE
        child = subprocess.Popen([program, "-frames", *words], stdin=pipe, stdout=pipe, stderr=messages)
        assert child.stdin is not None and child.stdout is not None
        try:
            line = _serve(f, child.stdout, child.stdin.fileno(), outputs)
            child.wait()
        finally:
            child.kill()
            child.wait()
            child.stdin.close()
            child.stdout.close()
        if child.returncode != 0:
            messages.seek(0)
            said = messages.read().decode(errors="replace").strip()
            raise ValueError(said) if child.returncode == 2 else RuntimeError(said or "minmax has ended with no answer")

    details = json.loads(line)
    value = details["value"]
    if value is None:
        value = math.inf if details.get("unsafe") else math.nan
    x, y = np.array(details["x"], float), np.array(details["y"], float)
    return Result(x, y, value, details.get("warnings", []), details["evaluations"], details["status"], details)


def _ranges(name: str, bounds: Bounds, size: int) -> str | None:
    if bounds is None or isinstance(bounds, str):
        return bounds
    try:
        pairs = np.broadcast_to(np.array(bounds, float), (size, 2))
    except (TypeError, ValueError):
        raise ValueError(f"{name}_bounds must be one pair (lower, upper), or {size} such pairs") from None
    return ",".join(":".join(repr(float(v)) if math.isfinite(v) else "" for v in pair) for pair in pairs)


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


def _serve(
    f: Callable[[Array, Array], float | Sequence[float] | Array], requests: IO[bytes], replies: int, outputs: int
) -> bytes:
    """Answers every request, and returns the line that follows them."""
    pack = struct.Struct(f"<{outputs}d").pack
    wait = _waiter(requests.fileno())
    while True:
        wait()
        header = requests.read(_HEADER.size)
        if len(header) < _HEADER.size or header[0] != _VERSION:
            return header + requests.read()
        _, nx, ny, _ = _HEADER.unpack(header)
        point = np.frombuffer(bytearray(requests.read(8 * (nx + ny))), "<f8")
        value = f(point[:nx], point[nx:])
        if value is None:
            raise TypeError("f has returned None; return a number, or nan for a point that fails")
        numbers = (value,) if isinstance(value, float) else np.asarray(value, float).ravel()
        if len(numbers) != outputs:
            raise ValueError(f"f has returned {len(numbers)} numbers, and the value and its constraints are {outputs}")
        with contextlib.suppress(BrokenPipeError):  # the next read finds that the command has ended
            os.write(replies, pack(*numbers))
