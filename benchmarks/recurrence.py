#!/usr/bin/env python3
"""Times recurrences of 10,000 and 100,000 steps, bound and solved from a built model, and fails if the ratio of medians passes 15."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

SIZES = (10_000, 100_000)
LARGEST_RATIO = 15

MODELS = {
    "linear, read at its end": """
        subsystem Pack {
          var draw[1..n];
          let charge[i in 0..n] = if i == 0 then 100 else (1 - 2 / n) * charge[i - 1] - draw[i] / n;
          minimize sum(draw[i]^2 for i in 1..n) / n;
          constraint charge[n] == 0;
        }""",
    "nonlinear, bounded at each step": """
        subsystem Control {
          var u[1..n] in [-1.5, 1.5];
          let x[i in 0..n] = if i == 0 then 1 else x[i - 1] + (u[i] - sin(x[i - 1])) * 2 / n;
          minimize sum(x[i]^2 + 0.1 * u[i]^2 for i in 1..n) / n;
          constraint floor[i in 1..n]: x[i] >= 0.2;
        }""",
    "of one variable": """
        subsystem Decay {
          var rate in [0, 5] start 1;
          let y[i in 0..n] = if i == 0 then 1 else y[i - 1] - rate * y[i - 1]^2 / n;
          minimize (y[n] - 0.25)^2;
        }""",
}


def seconds(alcc, assembly, steps):
    command = [alcc, "solve", assembly, "--set", f"n={steps}", "--json", "--quiet"]
    spent = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["seconds"]
    return spent["load"] + spent["solve"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alcc", help="a release build of alcc")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()

    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        source, assembly = Path(folder, "chain.alc"), Path(folder, "chain.dll")
        for name, text in MODELS.items():
            source.write_text(f"model Chain;\nparam n = 10;{text}\n")
            subprocess.run([arguments.alcc, "build", source, "-o", assembly], check=True, capture_output=True)

            # The sizes take turns, so that both meet the same load.
            passes = [[seconds(arguments.alcc, assembly, steps) for steps in SIZES] for _ in range(arguments.repeats)]
            short, long = map(statistics.median, zip(*passes))
            ratios.append(long / short)
            print(f"{name:32} {short:6.2f} s {long:6.2f} s  ratio {ratios[-1]:4.1f}", flush=True)
    sys.exit(max(ratios) > LARGEST_RATIO)


if __name__ == "__main__":
    main()
