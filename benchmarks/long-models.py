#!/usr/bin/env python3
"""Times 'alcc check' with an empty cache on long models of several shapes, for one build or for two in turn.

That is the whole process: it compiles the model, loads the assembly and binds it.
"""

import argparse
import os
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path


def alike(lines, draw):
    """One subsystem, whose equations differ in their names and numbers."""
    count = lines // 2
    yield "subsystem S {"
    for i in range(count):
        yield f"  var x{i} in [-10, 10] start {draw.uniform(0.5, 2):.3f};"
    for i in range(count - 1):
        yield f"  constraint c{i}: x{i}^2 + {draw.uniform(1, 3):.3f} * sin(x{i + 1}) * x{i} <= {draw.uniform(5, 9):.2f};"
    yield "  minimize (x0 - 1)^2;"
    yield "}"


def formula(draw, names, depth):
    if depth == 0:
        return draw.choice(names) if draw.random() < 0.8 else f"{draw.uniform(0.5, 9):.2f}"
    left = formula(draw, names, depth - 1)
    if draw.random() < 0.35:
        return draw.choice(["sin({})", "cos({})", "tanh({})", "exp(-({})^2)", "sqrt(1 + ({})^2)", "({})^3"]).format(left)
    return f"({left} {draw.choice('+-**/')} {formula(draw, names, draw.randrange(depth))})"


def different(lines, draw):
    """Equations that are drawn at random, so that thousands need a kernel of their own."""
    count = lines // 10
    yield "subsystem S {"
    for i in range(count):
        yield f"  var x{i} in [1, 10] start 2;"
    for i in range(lines - count):
        names = [f"x{(i + step) % count}" for step in range(4)]
        yield f"  constraint c{i}: {names[0]} + {formula(draw, names, 3)} <= 1000;"
    yield "  minimize (x0 - 1)^2;"
    yield "}"


def subsystems(lines, draw):
    """Subsystems that are written out, where a family would do."""
    yield "shared z in [0.1, 10] start 1;"
    for i in range(lines // 10):
        yield f"subsystem S{i} {{"
        yield f"  param load = {draw.uniform(1, 5):.3f};"
        yield "  var width in [0.1, 10] start 1;"
        yield "  var height in [0.1, 10] start 2;"
        yield "  let area = width * height;"
        yield "  let stress = 6 * load * z / (width * height^2);"
        yield f"  minimize {draw.uniform(1, 2):.3f} * area + (z - {draw.uniform(1, 2):.3f})^2;"
        yield f"  constraint strength: stress <= {draw.uniform(5, 9):.2f};"
        yield "  constraint shape: height <= 4 * width;"
        yield "}"


def sums(lines, draw):
    """A few sums with a term on each line."""
    count = lines // 10
    yield "subsystem S {"
    yield f"  var x[1..{count}] in [-10, 10] start 1;"
    for row in range(10):
        yield f"  constraint c{row}: 0" if row else "  minimize 0"
        for i in range(1, count):
            yield f"    + {draw.uniform(1, 3):.3f} * (x[{i}] - {draw.uniform(3, 4):.3f})^2 - x[{i}] * x[{i + 1}]"
        yield "    <= 1e6;" if row else "    ;"
    yield "}"


def params(lines, draw):
    """Params, of which every other is computed from earlier ones."""
    for i in range(lines):
        value = f"{draw.uniform(1, 2):.4f}"
        yield f"param p{i} = {value} * sqrt(p{i - 1}) + p{draw.randrange(i)} / 4;" if i % 2 else f"param p{i} = {value};"
    yield f"subsystem S {{ var x; minimize (x - p{lines - 1})^2; }}"


def lets(lines, draw):
    """A chain of lets, each of which reads the one before."""
    yield "subsystem S {"
    yield "  var x in [0, 1] start 0.5;"
    yield "  let y0 = x;"
    for i in range(1, lines):
        yield f"  let y{i} = {draw.uniform(0.5, 0.9):.3f} * y{i - 1} + sin(x * {draw.uniform(3, 4):.3f}) / {i + 2};"
    yield f"  minimize y{lines - 1}^2;"
    yield "}"


def loops(lines, draw):
    """Arrays and constraints over indices, each with a loop of its own."""
    yield "param n = 3;"
    yield "subsystem S {"
    for i in range(lines // 4):
        yield f"  param w{i}[k in 1..n] = {draw.uniform(1, 2):.3f} + k / n;"
        yield f"  var x{i}[1..n] in [0, 10] start 1;"
        yield f"  constraint c{i}[k in 2..n]: x{i}[k] * x{i}[k - 1] >= w{i}[k];"
        yield f"  minimize sum(w{i}[k] * x{i}[k]^2 for k in 1..n);"
    yield "}"


SHAPES = {shape.__name__: shape for shape in (alike, different, subsystems, sums, params, lets, loops)}


def seconds(alcc, model):
    with tempfile.TemporaryDirectory() as cache:
        began = time.perf_counter()
        subprocess.run([alcc, "check", model], check=True, capture_output=True, env=os.environ | {"XDG_CACHE_HOME": cache})
        return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alcc", nargs="+", help="a release build of alcc, and any to compare it with")
    parser.add_argument("--lines", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--shape", action="append", choices=SHAPES, help="only this one; may be repeated")
    parser.add_argument("--keep", type=Path, help="a folder to write the models to")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in arguments.shape or SHAPES:
            model = folder / f"{name}.alc"
            model.write_text("\n".join(["model Long;", *SHAPES[name](arguments.lines, random.Random(1)), ""]))

            # The builds take turns, so that all meet the same load.
            passes = [[seconds(alcc, model) for alcc in arguments.alcc] for _ in range(arguments.repeats)]
            first, *others = map(statistics.median, zip(*passes))
            compared = "".join(f" {other:6.2f} s  ratio {other / first:4.1f}" for other in others)
            print(f"{name:12} {first:6.2f} s{compared}", flush=True)


if __name__ == "__main__":
    main()
