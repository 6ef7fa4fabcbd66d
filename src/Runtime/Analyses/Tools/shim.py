"""Answers AlcLang's calls with a plain function. Arguments: its file, its name, and the rank of each output as JSON."""
import sys

# The working folder comes first, and a file of the user's there could hide a module that is needed here.
sys.path[:] = [folder for folder in sys.path if folder]
sys.dont_write_bytecode = True

import importlib.machinery
import importlib.util
import inspect
import json
import os
import traceback
from collections.abc import Mapping


class Unfit(Exception):
    """The function cannot serve at any design."""


def take_pipes():
    """Keeps the solver's pipes from the function, and from any library or child process that it uses."""
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    return requests, answers


def describe(error, path):
    """The exception, and the innermost line of the user's own that it passed."""
    folder = os.path.join(os.path.dirname(path), "")
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename.startswith(folder) and "site-packages" not in frame.filename]
    text = f"{type(error).__name__}: {error}"
    if own:
        text += f" ({own[-1].filename[len(folder):]}, line {own[-1].lineno}: {own[-1].line})"
    return text


def load(path, name):
    stem = os.path.splitext(os.path.basename(path))[0]
    loader = importlib.machinery.SourceFileLoader(stem, path)
    module = importlib.util.module_from_spec(importlib.util.spec_from_file_location(stem, path, loader=loader))
    sys.modules.setdefault(stem, module)
    sys.path.insert(0, os.path.dirname(path))
    sys.argv = [path]
    try:
        loader.exec_module(module)
    except ImportError as error:
        raise Unfit(f"{describe(error, path)}, under {sys.executable}; ALC_PYTHON names another interpreter")
    except (Exception, SystemExit) as error:
        raise Unfit(describe(error, path))
    if not callable(getattr(module, name, None)):
        known = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        raise Unfit(f"{os.path.basename(path)} has no function '{name}'; it has: {', '.join(known) or 'none'}")
    return getattr(module, name)


def check_parameters(function, inputs):
    try:
        inspect.signature(function).bind(**inputs)
    except TypeError as error:
        raise Unfit(f"it is called with the inputs as keywords: {error}")
    except ValueError:
        pass  # Compiled functions need not have a signature.


def array_maker(inputs):
    """NumPy is slow to load, so only a function of arrays waits for it."""
    if any(isinstance(value, list) for value in inputs.values()):
        try:
            import numpy
            return numpy.array
        except ImportError:
            pass
    return list


def plain(value):
    """Floats in lists and dictionaries. A complex number, such as the root of a negative one, is no value."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "tolist") and getattr(value, "ndim", 0) > 0:
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, complex):
        return value.real if value.imag == 0 else None
    if hasattr(value, "__iter__") and getattr(value, "ndim", 1) > 0:
        return [plain(item) for item in value]
    try:
        return float(value)
    except TypeError:
        raise Unfit(f"it returned a {type(value).__name__} where a number is needed")


def depth(value):
    return 1 + depth(value[0]) if isinstance(value, list) and value else 0


def by_name(result, ranks):
    if isinstance(result, Mapping):
        outputs = {name: plain(result[name]) for name in ranks if name in result}
        # A complaint quotes the answer, which should show a misspelt name.
        return outputs if len(outputs) == len(ranks) else {**{str(key): None for key in result}, **outputs}
    values = plain(result)
    if len(ranks) == 1 and depth(values) <= sum(ranks.values()):
        values = [values]
    count = len(values) if isinstance(values, list) else 1
    if count != len(ranks):
        raise Unfit(f"it returned {count} values for {len(ranks)} outputs")
    return dict(zip(ranks, values))


def blame(error):
    """Some exceptions come of the code, whatever the design."""
    if isinstance(error, TypeError) and any(words in str(error) for words in ("as an integer", "must be integers")):
        return {"bug": "inputs are floats, so write round(n) where a whole number is needed"}
    return {"bug": "mend that line"} if isinstance(error, (NameError, AttributeError, ImportError)) else {}


def answer(function, inputs, ranks, path):
    try:
        result = function(**inputs)
        if result is None:
            return {"error": "it returned None"}
        reply = {"outputs": by_name(result, ranks)}
        if isinstance(result, Mapping) and "partials" not in ranks:
            reply["partials"] = plain(result.get("partials"))
        return reply
    except Unfit:
        raise
    except (Exception, SystemExit) as error:
        return {**blame(error), "error": describe(error, path)}


def send(reply, answers):
    if "error" in reply:
        reply["error"] = reply["error"].encode("utf-8", "replace").decode()
    print(json.dumps(reply), file=answers, flush=True)


def serve(path, name, ranks):
    requests, answers = take_pipes()
    function = None
    try:
        for line in requests:
            inputs = json.loads(line)["inputs"]
            if function is None:
                function, make_array = load(path, name), array_maker(inputs)
                check_parameters(function, inputs)
            inputs = {key: make_array(value) if isinstance(value, list) else value for key, value in inputs.items()}
            send(answer(function, inputs, ranks, path), answers)
    except Unfit as reason:
        send({"unfit": True, "error": str(reason)}, answers)


serve(sys.argv[1], sys.argv[2], json.loads(sys.argv[3]))
