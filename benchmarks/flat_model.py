"""Reads a small subset of AlcLang as one undecomposed problem, so that another optimizer can solve it.

The subset: scalar variables, lets, objectives and constraints, in subsystems or `coupling`; externs that are
processes; and expressions of + - * / ^ on numbers, names and the externs' outputs. All else is refused.
"""

import ast
import json
import math
import operator
import re
from pathlib import Path
from typing import Callable, NamedTuple

NAME = r"[^\W\d]\w*"
NAMES = rf"{NAME}(?: ?, ?{NAME})*"
TEXT = r'"(?:[^"\\\n]|\\["\\])*"'
NUMBER = r"[-+]?(?:inf|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"

# Texts are matched along with comments and statements, since a text may hold the marks of either.
TEXT_OR_COMMENT = re.compile(rf"({TEXT})|//[^\n]*|#[^\n]*|/\*.*?\*/", re.DOTALL)
TEXT_OR_SPACE = re.compile(rf"({TEXT})|\s+")
STATEMENT = re.compile(rf"(?=\S)(?:{TEXT}|[^;{{}}])*(?:[;{{}}]|\Z)")

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,  # Python's own power may turn complex.
}


class Unsupported(Exception):
    """The model is outside the subset."""


class Variable(NamedTuple):
    name: str  # as in alcc's results
    lower: float
    upper: float
    start: float


class Extern(NamedTuple):
    inputs: list[str]
    outputs: list[str]
    command: list[str]


# A function of the variables' values, and of call(extern's name, inputs), which gives the outputs by name.
Expression = Callable[[list[float], Callable], float]


class FlatModel:
    def __init__(self, path):
        self.path = Path(path)
        self.variables: list[Variable] = []
        self.externs: dict[str, Extern] = {}
        self.sense = None  # 1 to minimize, -1 to maximize
        self.objective_terms: list[Expression] = []
        self.equalities: list[Expression] = []  # each == 0
        self.inequalities: list[Expression] = []  # each >= 0

        self._names: dict[str, Expression] = {}
        self._prefix = ""  # of the names that the open subsystem declares
        for line, statement in statements(self.path.read_text(encoding="utf-8")):
            try:
                self._read(statement)
            except Unsupported as reason:
                raise Unsupported(f"{self.path}({line}): this reader does not support {reason}") from None
        if self.sense is None:
            raise Unsupported(f"{self.path}: this reader does not support a model without an objective")

    def _read(self, statement):
        bounds = rf"(?: in ?\[ ?({NUMBER}) ?, ?({NUMBER}) ?\])?"
        process = rf"process ?\(({TEXT}(?: ?, ?{TEXT})*)\)"
        forms = {
            rf"model {NAME} ?;": lambda: None,
            rf"extern ({NAME}) ?\(({NAMES})\) ?-> ?\(({NAMES})\) ?= ?{process} ?;": self._extern,
            rf"(?:shared|var) ({NAME}){bounds}(?: start ({NUMBER}))? ?;": self._variable,
            rf"subsystem ({NAME}) ?\{{": self._enter,
            r"coupling ?\{|\}": self._enter,
            rf"let ({NAME}) ?=(.+);": self._let,
            r"(minimize|maximize)\b(.+);": self._objective,
            rf"constraint\b(?: {NAME} ?:)?(.+);": self._constraint,
        }
        for form, read in forms.items():
            if match := re.fullmatch(form, statement):
                return read(*match.groups())
        raise Unsupported(f"the statement '{statement}'")

    def _enter(self, subsystem=None):
        self._prefix = f"{subsystem}." if subsystem else ""

    def _extern(self, name, inputs, outputs, command):
        self.externs[name] = Extern(re.findall(NAME, inputs), re.findall(NAME, outputs), json.loads(f"[{command}]"))

    def _variable(self, name, lower, upper, start):
        lower = float(lower or "-inf")
        upper = float(upper or "inf")
        start = min(max(float(start or 0), lower), upper)
        index = len(self.variables)
        self.variables.append(Variable(self._prefix + name, lower, upper, start))
        self._names[self._prefix + name] = lambda x, call: x[index]

    def _let(self, name, text):
        self._names[self._prefix + name] = self._compile(parse(text))

    def _objective(self, word, text):
        sense = 1 if word == "minimize" else -1
        if self.sense not in (None, sense):
            raise Unsupported("objectives of both senses")
        self.sense = sense
        self.objective_terms.append(self._compile(parse(text)))

    def _constraint(self, text):
        chain = parse(text)
        if not isinstance(chain, ast.Compare):
            raise Unsupported(f"the constraint '{text.strip()}'")
        sides = [self._compile(side) for side in (chain.left, *chain.comparators)]
        for left, relation, right in zip(sides, chain.ops, sides[1:]):
            match relation:
                case ast.Eq():
                    self.equalities.append(combine(operator.sub, left, right))
                case ast.GtE():
                    self.inequalities.append(combine(operator.sub, left, right))
                case ast.LtE():
                    self.inequalities.append(combine(operator.sub, right, left))
                case _:
                    raise Unsupported(f"the relation in '{text.strip()}'")

    def _compile(self, node) -> Expression:
        match node:
            case ast.Constant(value) if type(value) in (int, float):
                return lambda x, call: float(value)
            case ast.Name(name):
                return self._named(name)
            case ast.Attribute(ast.Name(subsystem), name):
                return self._named(f"{subsystem}.{name}")
            case ast.Attribute(ast.Call(ast.Name(name), arguments, []), output) if name in self.externs:
                return self._output(name, arguments, output)
            case ast.UnaryOp(ast.USub(), operand):
                negated = self._compile(operand)
                return lambda x, call: -negated(x, call)
            case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
                return combine(OPERATORS[type(sign)], self._compile(left), self._compile(right))
        raise Unsupported(f"the expression '{ast.unparse(node)}'")

    def _named(self, name):
        for candidate in (self._prefix + name, name):
            if candidate in self._names:
                return self._names[candidate]
        raise Unsupported(f"the name '{name}', which is no variable or let")

    def _output(self, name, arguments, output):
        extern = self.externs[name]
        if len(arguments) != len(extern.inputs) or output not in extern.outputs:
            raise Unsupported(f"a call of '{name}' that differs from its declaration")
        inputs = [self._compile(argument) for argument in arguments]
        return lambda x, call: call(name, tuple(value(x, call) for value in inputs))[output]


def statements(text):
    """Each statement, and each end of a block, on one line and with the number of its first."""
    text = TEXT_OR_COMMENT.sub(lambda match: match[1] or " " + "\n" * match[0].count("\n"), text)
    for statement in STATEMENT.finditer(text):
        line = 1 + text.count("\n", 0, statement.start())
        yield line, TEXT_OR_SPACE.sub(lambda match: match[1] or " ", statement[0]).strip()


def parse(text):
    """Within the subset Python's grammar is AlcLang's, but for the spelling of a power."""
    try:
        return ast.parse(text.strip().replace("^", "**"), mode="eval").body
    except SyntaxError:
        raise Unsupported(f"the expression '{text.strip()}'") from None


def combine(operation, left, right) -> Expression:
    return lambda x, call: operation(left(x, call), right(x, call))
