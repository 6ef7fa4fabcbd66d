#!/usr/bin/env python3
"""Prints the rounds that each method takes on the classic examples. Further arguments go to alcc solve."""

import json
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
CLASSICS = ["figure-7", "geometric", "geometric-coupled", "ring", "sellar", "simple-wing", "speed-reducer", "three-beams", "two-bar-truss"]
METHODS = ["auto", "exact", "inexact", "alternating"]


def rounds(model, method):
    command = [sys.argv[1], "solve", EXAMPLES / f"{model}.alc", "--json", "--quiet", "--method", method, *sys.argv[2:]]
    result = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)
    count = result["counts"]["rounds"]
    return str(count) if result["status"] == "optimal" else f"{result['status']} at {count}"


if len(sys.argv) < 2:
    sys.exit(f"usage: rounds.py ALCC [options]\n{__doc__}")
print("| model | " + " | ".join(f"`{method}`" for method in METHODS) + " |")
print("| --- |" + " ---: |" * len(METHODS))
for model in CLASSICS:
    print(f"| {model} | " + " | ".join(rounds(model, method) for method in METHODS) + " |", flush=True)
