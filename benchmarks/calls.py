#!/usr/bin/env python3
"""Counts the calls that alcc and SciPy's SLSQP make to the same tools, which give no derivatives, and times both."""

import argparse
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

# The counts depend on SciPy's version, so it is always Debian's, whichever Python started this.
DEBIAN_PYTHON = "/usr/bin/python3"
if __name__ == "__main__" and sys.executable != DEBIAN_PYTHON and os.path.exists(DEBIAN_PYTHON):
    os.execv(DEBIAN_PYTHON, [DEBIAN_PYTHON, *sys.argv])
try:
    import scipy
except ImportError:
    sys.exit(f"{sys.executable} has no SciPy: install python3-scipy")

import slsqp
from flat_model import FlatModel, Unsupported
from slsqp import Outcome

ROOT = Path(__file__).resolve().parent.parent

# How near an objective must come to the known one: ten times alcc's tolerance, or what rounded outputs allow.
WITHIN = 1e-5
WITHIN_IF_ROUNDED = 1e-3

SOLVE_ENDED = (0, 3)  # alcc's exit codes that come with a result

START_SEEDS = range(1, 11)
START_SPREAD = 0.2

JOBS = (1, 8)
SLOW_INPUTS = 8
SLOW_SECONDS = 0.03
ROSENBROCK_START = (-1.2, 1)

SLOW_MODEL = """
model Rosenbrock;
extern valley({inputs}) -> (f) = process({python}, "slow.py");
subsystem Whole {{
  {variables}
  minimize valley({inputs}).f;
}}
"""

SLOW_TOOL = """
import json, sys, time
for line in sys.stdin:
    inputs = json.loads(line)["inputs"]
    x = [inputs[f"x{{i}}"] for i in range(len(inputs))]
    time.sleep({seconds})
    f = sum(100 * (b - a**2) ** 2 + (1 - a) ** 2 for a, b in zip(x[::2], x[1::2]))
    print(json.dumps({{"outputs": {{"f": f}}}}), flush=True)
"""


class Case(NamedTuple):
    path: Path
    optima: list[float]
    arguments: list[str]
    recorded_calls: int | None = None

    def is_right(self, outcome, digits):
        # Rounded outputs may not let a solver prove an optimum, so there the objective alone decides.
        if digits:
            return any(abs(outcome.objective - best) <= WITHIN_IF_ROUNDED * abs(best) for best in self.optima)
        near = any(abs(outcome.objective - best) <= WITHIN * max(1, abs(best)) for best in self.optima)
        return near and outcome.status == "optimal"


BUSINESS_JET = Case(ROOT / "examples/analyses/business-jet-tools.alc", [3963.38], ["--allow-extern"])


def cases(shared):
    yield BUSINESS_JET
    expected = shared / "models/boxed/expected.json"
    if expected.exists():
        for case in json.loads(expected.read_text()):
            optima = [case["objective"], *case.get("otherOptima", [])]
            yield Case(expected.parent / case["model"], optima, case.get("args", []), case.get("peerCalls"))


def run_alcc(options, *arguments):
    run = subprocess.run([options.alcc, *arguments], capture_output=True, text=True, check=False)
    if run.returncode not in SOLVE_ENDED:
        sys.exit(f"failed: alcc {' '.join(map(str, arguments))}\n{run.stderr}")
    return run.stdout


def compile_ahead(options, model):
    """Fills alcc's cache, so that no timed run pays for compiling."""
    run_alcc(options, "check", model)


def solve(options, *arguments):
    """The result, with the seconds of the whole process."""
    began = time.perf_counter()
    output = run_alcc(options, "solve", *arguments, "--json", "--quiet", "--time-limit", str(options.time_limit))
    return {**json.loads(output), "process": time.perf_counter() - began}


def outcome_of(result):
    objective = math.nan if result["objective"] is None else result["objective"]
    return Outcome(result["status"], objective, result["counts"]["externCalls"], result["process"])


def median_run(outcomes):
    return outcomes[0]._replace(seconds=statistics.median(outcome.seconds for outcome in outcomes))


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |")


def print_head(*titles):
    print_row(*titles)
    print_row("---", *["---:"] * (len(titles) - 1))


def ending(case, outcome, digits):
    """The cells of the objective and the status."""
    mark = "" if case.is_right(outcome, digits) else " (wrong)"
    return f"{outcome.objective:.7g}", outcome.status + mark


def race(case, model, options):
    """SLSQP's best way, its outcome that way, and alcc's."""
    trials = {way: slsqp.solve(model, way) for way in slsqp.ways(options.digits)}
    best = min(trials, key=lambda way: (not case.is_right(trials[way], options.digits), trials[way].calls))

    # The two run in turn, so that both meet the same load.
    compile_ahead(options, case.path)
    theirs, ours = [], []
    for _ in range(options.repeats):
        theirs.append(slsqp.solve(model, best) if theirs else trials[best])
        ours.append(outcome_of(solve(options, case.path, *case.arguments)))
    return best, median_run(theirs), median_run(ours)


def ratio_of_calls(case, theirs, ours, digits):
    """None if only SLSQP is wrong: the cost of a failure is no measure."""
    if not case.is_right(ours, digits):
        return math.inf
    return ours.calls / theirs.calls if case.is_right(theirs, digits) else None


def against_slsqp(chosen, options):
    models = [FlatModel(case.path) for case in chosen]
    print(f"SciPy {scipy.__version__}. Seconds are medians of {options.repeats} and include starting the tools.")
    print("alcc's are of the whole process; SLSQP's leave out starting Python and importing SciPy.\n")
    print_head(
        "model", "`peerCalls`",
        "SLSQP's run", "calls", "seconds", "objective", "status",
        "alcc's calls", "seconds", "objective", "status",
        "ratio of calls",
    )
    ratios, notes = [], []
    for case, model in zip(chosen, models):
        if options.digits and not slsqp.tools_round_to(model, options.digits):
            notes.append(f"{case.path.stem} is left out: its tools do not heed DIGITS.")
            continue
        way, theirs, ours = race(case, model, options)
        ratio = ratio_of_calls(case, theirs, ours, options.digits)
        if ratio is None:
            notes.append(f"{case.path.stem} has no ratio: only alcc is right.")
        else:
            ratios.append(ratio)
        print_row(
            case.path.stem, case.recorded_calls or "", "scaled" if way.scaled else "raw",
            theirs.calls, f"{theirs.seconds:.2f}", *ending(case, theirs, options.digits),
            ours.calls, f"{ours.seconds:.2f}", *ending(case, ours, options.digits),
            "" if ratio is None else f"{ratio:.2f}",
        )
    print("", *notes, sep="\n")
    if ratios:
        print_summary(ratios)


def print_summary(ratios):
    # A rank, since interpolating next to an infinite ratio gives no number.
    ninetieth = sorted(ratios)[int(0.9 * len(ratios))]
    print(f"Of {len(ratios)} ratios, {ratios.count(math.inf)} are infinite because alcc is wrong.")
    print(f"alcc's calls over SLSQP's: median {statistics.median(ratios):.2f}, 90th percentile {ninetieth:.2f}.")


def write_slow_model(folder):
    names = [f"x{i}" for i in range(SLOW_INPUTS)]
    variables = " ".join(f"var {name} start {ROSENBROCK_START[i % 2]};" for i, name in enumerate(names))
    model = folder / "slow.alc"
    model.write_text(SLOW_MODEL.format(inputs=", ".join(names), variables=variables, python=json.dumps(sys.executable)))
    (folder / "slow.py").write_text(SLOW_TOOL.format(seconds=SLOW_SECONDS))
    return model


def time_jobs(folder, options):
    model = write_slow_model(folder)
    compile_ahead(options, model)
    results = {jobs: [] for jobs in JOBS}
    for _ in range(options.repeats):
        for jobs in JOBS:
            results[jobs].append(solve(options, model, "--allow-extern", "--extern-jobs", str(jobs)))

    print(f"\nThe extended Rosenbrock function of {SLOW_INPUTS} inputs, at {1000 * SLOW_SECONDS:.0f} ms a call.\n")
    print_head("`--extern-jobs`", "calls", "objective", "status", "solve, s", "whole process, s")
    solving, whole = {}, {}
    for jobs, runs in results.items():
        solving[jobs] = statistics.median(run["seconds"]["solve"] for run in runs)
        whole[jobs] = statistics.median(run["process"] for run in runs)
        status, objective, calls, _ = outcome_of(runs[0])
        print_row(jobs, calls, f"{objective:.3g}", status, f"{solving[jobs]:.2f}", f"{whole[jobs]:.2f}")

    few, many = JOBS
    print(f"\n{many} jobs are {solving[few] / solving[many]:.2f} times as fast as {few} in the solve,", end=" ")
    print(f"and {whole[few] / whole[many]:.2f} as a whole process.")

    # Two doubles print alike only if they have the same bits.
    designs = {repr(run["variables"]) for runs in results.values() for run in runs}
    print("The variables have the same bits in all runs." if len(designs) == 1 else "The variables' bits DIFFER.")


def random_start(model, seed):
    generator = random.Random(seed)

    def near(variable):
        reach = START_SPREAD * abs(variable.start)
        lower = max(variable.lower, variable.start - reach)
        upper = min(variable.upper, variable.start + reach)
        return generator.uniform(lower, upper)

    return {variable.name: near(variable) for variable in model.variables}


def from_random_starts(folder, options):
    case = BUSINESS_JET
    model = FlatModel(case.path)
    start = folder / "start.json"
    print(f"\n{case.path.stem}, from random starts within {START_SPREAD:.0%} of its own.\n")
    print_head("seed", "calls", "objective", "status")
    outcomes = []
    for seed in START_SEEDS:
        start.write_text(json.dumps({"formatVersion": 1, "status": "limit", "variables": random_start(model, seed)}))
        outcome = outcome_of(solve(options, case.path, *case.arguments, "--start", start))
        outcomes.append(outcome)
        print_row(seed, outcome.calls, *ending(case, outcome, options.digits))
    right = sum(case.is_right(outcome, options.digits) for outcome in outcomes)
    calls = statistics.median(outcome.calls for outcome in outcomes)
    print(f"\n{right} of {len(outcomes)} are right. The median of all is {calls:g} calls.")


def positive(text):
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("alcc", type=Path, help="the published tool")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the folder with models/boxed")
    parser.add_argument("--only", default="", metavar="NAME_PART", help="only the models with this in their names")
    parser.add_argument("--digits", type=positive, metavar="N", help="has the tools round their outputs to N digits")
    parser.add_argument("--jobs", action="store_true", help="also times a slow tool with one job and with eight")
    parser.add_argument("--starts", action="store_true", help="also solves the business jet from ten random starts")
    parser.add_argument("--repeats", type=positive, default=3, help="runs of each solve that is timed")
    parser.add_argument("--time-limit", type=positive, default=120, metavar="SECONDS", help="for each of alcc's solves")
    options = parser.parse_args()
    options.alcc = options.alcc.resolve()
    if not options.alcc.is_file():
        parser.error(f"there is no file {options.alcc}")
    chosen = [case for case in cases(options.shared.resolve()) if options.only in case.path.name]
    if not chosen:
        parser.error(f"no model has '{options.only}' in its name")

    # The tools of both solvers inherit this environment.
    os.environ.pop("DIGITS", None)
    if options.digits:
        os.environ["DIGITS"] = str(options.digits)
    sys.stdout.reconfigure(line_buffering=True)

    try:
        against_slsqp(chosen, options)
        with tempfile.TemporaryDirectory() as scratch:
            if options.jobs:
                time_jobs(Path(scratch), options)
            if options.starts:
                from_random_starts(Path(scratch), options)
    except (Unsupported, slsqp.ToolFailure) as problem:
        sys.exit(str(problem))


if __name__ == "__main__":
    main()
