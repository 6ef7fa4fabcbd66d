#!/usr/bin/env python3
"""Measures what a cluster gains on slow analyses, and what a round costs. All workers are processes on loopback."""

import argparse
import contextlib
import json
import os
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
WANTED_SPEEDUP = 3

SLOW_MODEL = """
model Slow;
extern cost(x, y, k) -> (f) = process({python}, "slow.py");
shared y in [0, 4] start 1;
subsystem Part[k in 1..16] {{
  var x in [0, 4] start 1;
  minimize cost(x, y, k).f;
  constraint least: x + y >= 2 + k / 16;
}}
"""

SLOW_TOOL = """
import json, math, sys, time
for line in sys.stdin:
    x, y, k = (json.loads(line)["inputs"][name] for name in "xyk")
    time.sleep(0.05)
    gap, rise = x - k / 8, math.exp(y - x)
    partials = {"x": 2 * gap - rise, "y": rise + 2 * (y - 1), "k": -gap / 4}
    print(json.dumps({"outputs": {"f": gap**2 + rise + (y - 1) ** 2}, "partials": {"f": partials}}), flush=True)
"""


def free_address():
    """A loopback port that is free along with the next."""
    while True:
        with socket.socket() as first, socket.socket() as second, contextlib.suppress(OSError, OverflowError):
            first.bind(("127.0.0.1", 0))
            port = first.getsockname()[1]
            second.bind(("127.0.0.1", port + 1))
            return f"127.0.0.1:{port}"


def await_ready(worker):
    if not any(b"ready" in line for line in worker.stdout):
        sys.exit("a worker ended before it was ready")
    os.set_blocking(worker.stdout.fileno(), False)


def bytes_carried(worker):
    """In and out, for each session that has ended since the last look. A solve by the paper's methods has two."""
    return re.findall(rb"(\d+) bytes in and (\d+) out", worker.stdout.read() or b"")


class Cluster(contextlib.ExitStack):
    """Workers of one thread each."""

    def __init__(self, alcc, folder):
        super().__init__()
        self.alcc, self.folder, self.address, self.workers = alcc, folder, free_address(), []

    def grow(self, size):
        while len(self.workers) < size:
            place = ["--listen", free_address(), "--join", self.address] if self.workers else ["--listen", self.address]
            command = [self.alcc, "worker", *place, "--threads", "1", "--allow-extern", "--extern-folder", self.folder]
            worker = self.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE))
            self.callback(worker.terminate)
            await_ready(worker)
            self.workers.append(worker)

    def solve(self, *arguments):
        """The result, with the bytes that all batches carried."""
        result = solve(self.alcc, *arguments, "--cluster", self.address)
        counts = [count for worker in self.workers for count in bytes_carried(worker)]
        result["bytes"] = [sum(int(count[side]) for count in counts) for side in (0, 1)]
        return result


def solve(alcc, *arguments):
    began = time.perf_counter()
    run = subprocess.run([alcc, "solve", *arguments, "--json", "--quiet"], capture_output=True, text=True, check=False)
    if run.returncode not in (0, 3):
        sys.exit(run.stderr)
    return {**json.loads(run.stdout), "process": time.perf_counter() - began}


def time_slow_analyses(cluster, model):
    cluster.solve(model, "--allow-extern", "--max-rounds", "1")  # The workers compile the model.
    _, result, _ = sorted((cluster.solve(model, "--allow-extern") for _ in range(3)), key=lambda run: run["process"])
    if result["status"] != "optimal":
        sys.exit(f"the slow model ended as {result['status']}")
    counts = result["counts"]
    print(f"| {len(cluster.workers)} | {counts['rounds']} | {counts['externCalls']} | {result['seconds']['solve']:.2f} | {result['process']:.2f} |")
    return result


def time_rounds(cluster, title, arguments, repeats):
    """Takes the difference of a long and a short solve, in which all that is paid once cancels."""

    def per_round(run):
        pairs = [(run(*arguments, "--max-rounds", "3"), run(*arguments)) for _ in range(repeats)]
        short, long = pairs[-1]
        rounds = long["counts"]["rounds"] - short["counts"]["rounds"]
        seconds = statistics.median(long["seconds"]["solve"] - short["seconds"]["solve"] for short, long in pairs)
        return 1000 * seconds / rounds, long

    cluster.solve(*arguments)
    remote_ms, remote = per_round(cluster.solve)
    local_ms, local = per_round(lambda *options: solve(cluster.alcc, *options, "--threads", str(len(cluster.workers))))
    if remote["variables"] != local["variables"]:
        sys.exit(f"{title}: the cluster's variables differ from the local solve's")
    rounds = remote["counts"]["rounds"]
    out, back = (count // rounds for count in remote["bytes"])
    print(f"| {title} | {rounds} | {out} | {back} | {local_ms:.2f} | {remote_ms:.2f} | {remote['process'] - remote['seconds']['solve']:.2f} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alcc", help="the path of a published alcc")
    parser.add_argument("--repeats", type=int, default=5, help="runs of each solve whose rounds are timed")
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)

    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "slow.alc")
        model.write_text(SLOW_MODEL.format(python=json.dumps(Path(sys.executable).name)))
        Path(folder, "slow.py").write_text(SLOW_TOOL)
        with Cluster(options.alcc, folder) as cluster:
            print("| workers | rounds | calls | solve, s | whole process, s |\n| --- | --- | --- | --- | --- |")
            cluster.grow(1)
            one = time_slow_analyses(cluster, model)
            cluster.grow(4)
            four = time_slow_analyses(cluster, model)
        speedup = one["process"] / four["process"]
        print(f"\nFour workers are {one['seconds']['solve'] / four['seconds']['solve']:.2f} times as fast as one in the solve, and {speedup:.2f} as a whole process.\n")

        with Cluster(options.alcc, folder) as cluster:
            print("| model | rounds | bytes out a round | bytes back a round | ms a round, local | ms a round, two workers | start and end, s |")
            print("| --- | --- | --- | --- | --- | --- | --- |")
            cluster.grow(2)
            time_rounds(cluster, "Sellar, `exact`", [EXAMPLES / "sellar.alc", "--method", "exact"], options.repeats)
            time_rounds(cluster, "fleet, n = 5000", [EXAMPLES / "fleet.alc", "--set", "n=5000"], options.repeats)

    if one["variables"] != four["variables"]:
        sys.exit("one worker and four reached different variables")
    if speedup < WANTED_SPEEDUP:
        sys.exit(f"four workers should be at least {WANTED_SPEEDUP} times as fast as one")


if __name__ == "__main__":
    main()
