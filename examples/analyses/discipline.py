"""Sellar's second discipline as an outside analysis: one JSON line in, one out."""

import json
import math
import sys


def analyse(z1, z2, y1):
    if y1 < 0.5:
        # An error is not fatal: the solver tries a shorter step.
        return {"error": "no convergence for y1 below 0.5"}
    return {"outputs": {"y2": math.sqrt(y1) + z1 + z2}}


for line in sys.stdin:
    print(json.dumps(analyse(**json.loads(line)["inputs"])), flush=True)
