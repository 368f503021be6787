"""The tuned mass damper of main.go, as a model for the command minmax."""

import json
import math
import sys

MASS = 0.05  # the damper's mass, as a share of the structure's


def amplification(x, y):
    """The structure's amplitude under a harmonic force, over its static deflection."""
    tuning, damping = x
    frequency, stiffness = y
    square = frequency * frequency
    damper = complex(tuning * tuning, 2 * damping * tuning * frequency)
    response = stiffness - square - MASS * square * damper / (damper - square)
    return 1 / abs(response) if response else math.nan


for line in sys.stdin:
    request = json.loads(line)
    print(amplification(request["x"], request["y"]), flush=True)
