#!/usr/bin/env python3
"""Times whole processes in turn: alcc on a built model against Ipopt on its export, then scaling, start-up and re-solves."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    def field(self, name):
        return float(re.search(rf'"{name}": ?([-+.0-9eE]+)', self.output)[1])


def run(command, **environment):
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env={**os.environ, **environment})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        if status != 0:
            sys.exit(f"failed: {' '.join(map(str, command))}")

        # Only the ends of the output are kept: a child's peak memory is never counted as less than this process's own.
        output.seek(0)
        head = output.read(1000)
        output.seek(max(len(head), output.seek(0, os.SEEK_END) - 30000))
        return Run(seconds, usage.ru_maxrss / 1024, (head + output.read()).decode(errors="replace"))


def fastest_in_turn(repeats, *contenders):
    """Each contender runs once in each pass, so that all of them meet the same load."""
    passes = [[contender() for contender in contenders] for _ in range(repeats)]
    return [min(runs) for runs in zip(*passes)]


def cases(shared):
    yield "fleet, n = 5000", "fleet", {"n": 5000}
    yield "cantilever, n = 5000", "cantilever", {"n": 5000}
    yield "oscillator, n = 200", "oscillator", {"n": 200}
    for grid, regions in (("ieee118", 4), ("pegase1354", 12)):
        tables = {name: shared / f"models/large/grids/{grid}-{name}.csv" for name in ("bus", "unit", "line")}
        yield f"power-flow, {grid}", "power-flow", {"regions": regions, **tables}


def build(alcc, name, folder):
    run([alcc, "build", EXAMPLES / f"{name}.alc", "-o", folder / f"{name}.dll"])
    return folder / f"{name}.dll"


def against_ipopt(alcc, shared, folder, repeats):
    ipopt = subprocess.check_output([shared / "peer/build"], text=True).strip()
    print("| model | Ipopt | alcc, 1 thread | ratio | alcc, all threads | ratio | rounds | Ipopt's memory | alcc's memory |")
    print("| --- |" + " ---: |" * 8)
    for title, name, settings in cases(shared):
        sets = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
        solve = [alcc, "solve", build(alcc, name, folder), "--json", *sets]
        run([alcc, "export", folder / f"{name}.dll", "-o", folder / "model.nl", *sets])
        monotone, adaptive, one, every = fastest_in_turn(
            repeats,
            lambda: run([ipopt, folder / "model.nl", "1e-6", "monotone"], OPENBLAS_NUM_THREADS="1"),
            lambda: run([ipopt, folder / "model.nl", "1e-6", "adaptive"], OPENBLAS_NUM_THREADS="1"),
            lambda: run([*solve, "--threads", "1"]),
            lambda: run(solve),
        )
        peer = min(monotone, adaptive)

        # Ipopt's tolerance is absolute, and on many small terms it stops a few parts in 100,000 short.
        theirs, ours = peer.field("objective"), every.field("objective")
        if abs(theirs - ours) > 1e-4 * abs(theirs):
            sys.exit(f"{title}: Ipopt found {theirs}, alcc {ours}")
        print(
            f"| {title} | {peer.seconds:.2f} s | {one.seconds:.2f} s | {peer.seconds / one.seconds:.1f} | {every.seconds:.2f} s "
            f"| {peer.seconds / every.seconds:.1f} | {every.field('rounds'):.0f} | {peer.megabytes:.0f} MB | {every.megabytes:.0f} MB |",
            flush=True,
        )


def scaling(alcc, folder, repeats):
    solve = [alcc, "solve", build(alcc, "fleet", folder), "--json", "--set"]
    small, large = fastest_in_turn(repeats, lambda: run([*solve, "n=10000"]), lambda: run([*solve, "n=100000"]))
    print(f"\nfleet, n = 10000: {small.seconds:.2f} s, {small.megabytes:.0f} MB")
    print(f"fleet, n = 100000: {large.seconds:.2f} s, {large.megabytes:.0f} MB, {large.seconds / small.seconds:.1f} times as long")


def start_up(alcc, folder, repeats):
    def sellar(cached):
        if not cached:
            shutil.rmtree(folder / "cache", ignore_errors=True)
        return run([alcc, "solve", EXAMPLES / "sellar.alc"], XDG_CACHE_HOME=str(folder / "cache"))

    first, second, scipy = fastest_in_turn(
        3 * repeats, lambda: sellar(False), lambda: sellar(True), lambda: run(["/usr/bin/python3", "-c", "import scipy.optimize"])
    )
    print(f"\nsellar.alc: {first.seconds:.3f} s the first time, {second.seconds:.3f} s the second; import scipy.optimize: {scipy.seconds:.3f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alcc", type=Path, help="the published tool")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the folder with peer/build and the PGLib grids")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    alcc = arguments.alcc.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        against_ipopt(alcc, arguments.shared.resolve(), Path(scratch), arguments.repeats)
        scaling(alcc, Path(scratch), arguments.repeats)
        start_up(alcc, Path(scratch), arguments.repeats)
    print("\n" + run(["dotnet", "run", "-c", "Release", "--project", ROOT / "benchmarks/Resolves", "--", EXAMPLES / "sellar.alc"]).output, end="")


if __name__ == "__main__":
    main()
