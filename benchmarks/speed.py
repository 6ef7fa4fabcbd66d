#!/usr/bin/env python3
"""Times whole processes in turn: alcc on a built model against Ipopt on its export, then scaling, start-up and re-solves."""

import argparse
import math
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"

# The folder, the name and the regions of each PGLib grid.
GRIDS = [("large", "ieee118", 4), ("large", "pegase1354", 12), ("larger", "1888_rte", 12), ("larger", "2383wp_k", 12), ("larger", "2869_pegase", 16)]

# One of Ipopt's strategies may take many minutes on a grid. Only the faster counts, so each is stopped after this.
IPOPT_SECONDS = 30


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    def field(self, name):
        return float(re.search(rf'"{name}": ?([-+.0-9eE]+)', self.output)[1])


def run(command, limit=None, **environment):
    """With a limit, a run that fails or reaches it takes for ever. Without one, it ends the benchmark."""
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env={**os.environ, **environment})
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began if status == 0 else math.inf
        timer.cancel()
        if status != 0 and limit is None:
            sys.exit(f"failed: {' '.join(map(str, command))}")

        # Only the ends of the output are kept: a child's peak memory is never counted as less than this process's own.
        output.seek(0)
        head = output.read(1000)
        output.seek(max(len(head), output.seek(0, os.SEEK_END) - 30000))
        return Run(seconds, usage.ru_maxrss / 1024, (head + output.read()).decode(errors="replace"))


def median_in_turn(repeats, *contenders):
    """Each contender runs once in each pass, so that all of them meet the same load."""
    passes = [[contender() for contender in contenders] for _ in range(repeats)]
    return [statistics.median_high(runs) for runs in zip(*passes)]


def cases(shared):
    yield "fleet, n = 5000", EXAMPLES / "fleet.alc", {"n": 5000}
    yield "cantilever, n = 5000", EXAMPLES / "cantilever.alc", {"n": 5000}
    yield "oscillator, n = 200", EXAMPLES / "oscillator.alc", {"n": 200}
    yield "field, n = 1000", shared / "models/larger/field.alc", {"n": 1000}
    for folder, grid, regions in GRIDS:
        tables = {name: shared / f"models/{folder}/grids/{grid}-{name}.csv" for name in ("bus", "unit", "line")}
        yield f"power-flow, {grid}", EXAMPLES / "power-flow.alc", {"regions": regions, **tables}


def build(alcc, model, folder):
    assembly = folder / f"{model.stem}.dll"
    run([alcc, "build", model, "-o", assembly])
    return assembly


def against_ipopt(alcc, shared, folder, repeats):
    ipopt = subprocess.check_output([shared / "peer/build"], text=True).strip()
    print("| model | Ipopt | `auto` | ratio | rounds | on 1 thread | `all-in-one` | Ipopt's memory | `auto`'s |")
    print("| --- |" + " ---: |" * 8)
    for title, model, settings in cases(shared):
        sets = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
        assembly = build(alcc, model, folder)
        solve = [alcc, "solve", assembly, "--json", *sets]
        run([alcc, "export", assembly, "-o", folder / "model.nl", *sets])
        monotone, adaptive, every, one, whole = median_in_turn(
            repeats,
            lambda: run([ipopt, folder / "model.nl", "1e-6", "monotone"], IPOPT_SECONDS, OPENBLAS_NUM_THREADS="1"),
            lambda: run([ipopt, folder / "model.nl", "1e-6", "adaptive"], IPOPT_SECONDS, OPENBLAS_NUM_THREADS="1"),
            lambda: run(solve),
            lambda: run([*solve, "--threads", "1"]),
            lambda: run([*solve, "--method", "all-in-one"]),
        )
        peer = min(monotone, adaptive)

        # Ipopt's tolerance is absolute, and on many small terms it stops a few parts in 100,000 short.
        ours = every.field("objective")
        theirs = peer.field("objective") if math.isfinite(peer.seconds) else ours
        if abs(theirs - ours) > 1e-4 * abs(theirs):
            sys.exit(f"{title}: Ipopt found {theirs}, alcc {ours}")
        print(
            f"| {title} | {peer.seconds:.2f} s | {every.seconds:.2f} s | {peer.seconds / every.seconds:.1f} | {every.field('rounds'):.0f} "
            f"| {one.seconds:.2f} s | {whole.seconds:.2f} s | {peer.megabytes:.0f} MB | {every.megabytes:.0f} MB |",
            flush=True,
        )


def scaling(alcc, model, sizes, folder, repeats):
    solve = [alcc, "solve", build(alcc, model, folder), "--json", "--allow-large", "--set"]
    runs = median_in_turn(repeats, *(partial(run, [*solve, f"n={size}"]) for size in sizes))
    print()
    for size, each in zip(sizes, runs):
        print(f"{model.stem}, n = {size}: {each.seconds:.2f} s, {each.field('rounds'):.0f} rounds, {each.megabytes:.0f} MB", flush=True)


def start_up(alcc, folder, repeats):
    def sellar(cached):
        if not cached:
            shutil.rmtree(folder / "cache", ignore_errors=True)
        return run([alcc, "solve", EXAMPLES / "sellar.alc"], XDG_CACHE_HOME=str(folder / "cache"))

    first, second, scipy = median_in_turn(
        3 * repeats, lambda: sellar(False), lambda: sellar(True), lambda: run(["/usr/bin/python3", "-c", "import scipy.optimize"])
    )
    print(f"\nsellar.alc: {first.seconds:.3f} s the first time, {second.seconds:.3f} s the second; import scipy.optimize: {scipy.seconds:.3f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alcc", type=Path, help="the published tool")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the folder with peer/build and the PGLib grids")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--million", action="store_true", help="also a fleet of a million, which takes minutes and 6 GB")
    arguments = parser.parse_args()
    alcc = arguments.alcc.resolve()
    shared = arguments.shared.resolve()
    fleets = [10_000, 100_000, 1_000_000] if arguments.million else [10_000, 100_000]
    with tempfile.TemporaryDirectory() as scratch:
        against_ipopt(alcc, shared, Path(scratch), arguments.repeats)
        scaling(alcc, shared / "models/larger/field.alc", [1000, 5000], Path(scratch), arguments.repeats)
        scaling(alcc, EXAMPLES / "fleet.alc", fleets, Path(scratch), arguments.repeats)
        start_up(alcc, Path(scratch), arguments.repeats)
    print("\n" + run(["dotnet", "run", "-c", "Release", "--project", ROOT / "benchmarks/Resolves", "--", EXAMPLES / "sellar.alc"]).output, end="")


if __name__ == "__main__":
    main()
