"""SciPy's SLSQP with forward differences on a model's undecomposed problem, through the model's own tool processes."""

import contextlib
import json
import math
import subprocess
import time
import warnings
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

# SLSQP stops on a change of the objective, which near an optimum is about the square of alcc's KKT residual.
# This value also reproduces the recorded `peerCalls`.
ACCURACY = 1e-9
STEP = math.sqrt(np.finfo(float).eps)  # SciPy's default
MOST_ITERATIONS = 200  # Twice SciPy's 100, so that a slow run may still succeed.
SECONDS_TO_EXIT = 2  # as alcc gives a tool

# With rounded outputs no one setting suits all models, so SLSQP gets the best of these.
STEP_FACTORS = (1, 10)  # times the root of the rounding
ACCURACY_FACTORS = (10, 1000)  # times the rounding

# SLSQP may circle an optimum until its limit. Charging it for that would flatter alcc, so such a run pays only until
# its objective stays this near, relatively, to where it ends.
SETTLED = 1e-4
AT_LIMIT = 9

# SLSQP's exit modes, in a word or two. Its other modes are failures of its subproblem.
STATUSES = {0: "optimal", 4: "incompatible constraints", 8: "no descent", AT_LIMIT: "limit"}


class ToolFailure(Exception):
    """A tool cannot start, has died, or has printed something that is no answer."""


class Way(NamedTuple):
    scaled: bool
    step: float
    accuracy: float


class Outcome(NamedTuple):
    status: str
    objective: float
    calls: int
    seconds: float


class Iterate(NamedTuple):
    x: np.ndarray
    calls: int
    seconds: float


class Tools(contextlib.ExitStack):
    """One process for each extern. As in alcc, no call is made twice at the same inputs."""

    def __init__(self, model):
        super().__init__()
        self.model = model
        self.processes = {}
        self.answers = {}

    def call(self, name, inputs):
        # SLSQP may step to NaN after a failure. That is not worth a call.
        if not all(map(math.isfinite, inputs)):
            return dict.fromkeys(self.model.externs[name].outputs, math.nan)
        if (name, inputs) not in self.answers:
            try:
                self.answers[name, inputs] = self._ask(name, inputs)
            except (OSError, ValueError, KeyError) as problem:
                raise ToolFailure(f"{self.model.path}: the tool '{name}' gave no answer: {problem!r}") from None
        return self.answers[name, inputs]

    def _ask(self, name, inputs):
        extern = self.model.externs[name]
        if name not in self.processes:
            self.processes[name] = self._start(extern.command)
        process = self.processes[name]
        print(json.dumps({"inputs": dict(zip(extern.inputs, inputs))}), file=process.stdin, flush=True)
        answer = json.loads(process.stdout.readline())
        outputs = dict.fromkeys(extern.outputs) if "error" in answer else answer["outputs"]
        return {output: math.nan if outputs[output] is None else outputs[output] for output in extern.outputs}

    def _start(self, command):
        pipe = subprocess.PIPE
        process = subprocess.Popen(command, cwd=self.model.path.parent, stdin=pipe, stdout=pipe, text=True)
        self.callback(stop, process)
        return process


def stop(process):
    try:
        process.communicate(timeout=SECONDS_TO_EXIT)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def evaluate(expressions, x, tools):
    def value(expression):
        try:
            return expression(x.tolist(), tools.call)
        except (ArithmeticError, ValueError):
            return math.nan

    return np.array([value(expression) for expression in expressions])


def start_of(model):
    return np.array([variable.start for variable in model.variables])


def tools_round_to(model, digits):
    """Whether no output at the start has more digits. A tool need not heed DIGITS."""
    with Tools(model) as tools:
        evaluate(model.objective_terms + model.equalities + model.inequalities, start_of(model), tools)
    outputs = [value for answer in tools.answers.values() for value in answer.values() if math.isfinite(value)]
    return all(value == float(f"{value:.{digits}g}") for value in outputs)


def ways(digits):
    """The runs of which SLSQP is credited with the best."""
    if not digits:
        return [Way(scaled, STEP, ACCURACY) for scaled in (False, True)]

    # The step must follow the rounding, or the differences would be all noise.
    noise = 10.0**-digits
    steps = sorted({max(STEP, factor * math.sqrt(noise)) for factor in STEP_FACTORS})
    accuracies = sorted({max(ACCURACY, factor * noise) for factor in ACCURACY_FACTORS})
    return [Way(scaled, step, accuracy) for scaled in (False, True) for step in steps for accuracy in accuracies]


def solve(model, way):
    """A scaled run divides each variable and function by its size at the start, which costs no call."""
    began = time.perf_counter()
    start = start_of(model)
    units = np.where(start == 0, 1, abs(start)) if way.scaled else np.ones_like(start)
    bounds = [(variable.lower / unit, variable.upper / unit) for variable, unit in zip(model.variables, units)]

    with Tools(model) as tools, warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # SciPy warns whenever it clips a step to the bounds.

        def objective(x):
            return model.sense * evaluate(model.objective_terms, x, tools).sum()

        def as_seen(function):
            # A function that is nearly zero at the start says nothing of its size, so none is magnified.
            size = np.fmax(abs(function(start)), 1) if way.scaled else 1
            return lambda z: function(z * units) / size

        def constraint(kind, expressions):
            return {"type": kind, "fun": as_seen(lambda x: evaluate(expressions, x, tools))}

        def record(z):
            iterates.append(Iterate(z * units, len(tools.answers), time.perf_counter() - began))

        iterates = []
        kinds = {"eq": model.equalities, "ineq": model.inequalities}
        result = minimize(
            as_seen(objective),
            start / units,
            method="SLSQP",
            bounds=bounds,
            constraints=[constraint(kind, expressions) for kind, expressions in kinds.items() if expressions],
            options={"eps": way.step, "ftol": way.accuracy, "maxiter": MOST_ITERATIONS},
            callback=record,
        )
        record(result.x)

        # The calls are already counted, so reading objectives back is free.
        reached = objective(iterates[-1].x)
        paid = iterates.pop()
        if result.status == AT_LIMIT:
            while iterates and abs(objective(iterates[-1].x) - reached) <= SETTLED * abs(reached):
                paid = iterates.pop()
    return Outcome(STATUSES.get(result.status, "failed"), float(model.sense * reached), paid.calls, paid.seconds)
