"""Runs a program once for each way through its forks, and merges the results."""

from collections.abc import Callable
from typing import Any

from xmdd.errors import InputError, LimitError, XmddError
from xmdd.frontend.arithmetic.values import Value
from xmdd.frontend.arithmetic.witnesses import Verdict, witness
from xmdd.frontend.programs.merging import Unmergeable, merged
from xmdd.frontend.programs.signature import as_result
from xmdd.frontend.programs.trace import CURRENT, MOST_PATHS, DeadEnd, Fault, Refusal, Trace
from xmdd.support import progress

_MOST_REPEATED_STEPS = 1_000_000
"""The operations of all runs but the first. So many take some ten seconds."""
_NO_RESULT = object()


def explore(run: Callable[[], Any], place: str) -> tuple[Any, list[Fault]]:
    """What `run` returns on all inputs, and where it raises. It starts at `place`."""
    faults: list[Fault] = []
    # The forks on the present way whose True side is done, each with that side's result.
    pending: list[tuple[Value, Any]] = []
    script: list[bool] = []
    paths = steps = 0
    while True:
        result, trace = _one_way(run, script, place)
        faults += trace.faults
        forks = list(trace.forks.items())
        token = CURRENT.set(trace)
        try:
            while forks and not forks[-1][1]:
                forks.pop()
                result = _either(*pending.pop(), result, place)
        finally:
            CURRENT.reset(token)
        if not forks:
            break
        pending.append((forks[-1][0], result))
        script = [*(answer for _, answer in forks[:-1]), False]
        paths, steps = paths + 1, steps + trace.steps * bool(paths)
        progress.report("tracing the program", paths)
        if paths >= MOST_PATHS or steps > _MOST_REPEATED_STEPS:
            raise InputError(f"{trace.last_fork}: {_TOO_MANY_WAYS}")
    if result is _NO_RESULT:
        cause = f"{faults[0].place}: {_named(faults[0].error)}" if faults else place
        raise InputError(f"{cause}; the function raises an exception on every input")
    return result, faults


_TOO_MANY_WAYS = (
    "this needs a plain value for one that depends on the inputs, so the function was run for each "
    "answer, and there are too many; use & | ^, arithmetic and xmdd.lookup, keep each list's "
    "length fixed, and define the function in a file or a notebook, where branches can be merged"
)


def _one_way(run: Callable[[], Any], script: list[bool], place: str) -> tuple[Any, Trace]:
    trace = Trace(script, place)
    token = CURRENT.set(trace)
    try:
        try:
            return as_result(run()), trace
        except XmddError:
            raise
        except Refusal:
            if witness(trace.path()) is not Verdict.NEVER:
                raise
        except Exception as error:
            trace.fail(error)
    except DeadEnd:
        pass
    except Refusal as refusal:
        raise InputError(f"{trace.place(refusal)}: {refusal}") from None
    except RecursionError as error:
        fault = "no bound was found for this recursion; write it as a loop of known length"
        raise InputError(f"{trace.place(error)}: {fault}") from None
    except LimitError as error:
        raise LimitError(f"{trace.place(error)}: {error}") from None
    except Exception as error:
        raise InputError(
            f"{trace.place(error)}: {_named(error)}; mend the function, or if it runs on plain "
            "integers, write this line with Python's operators"
        ) from error
    finally:
        CURRENT.reset(token)
    return _NO_RESULT, trace


def _either(truth: Value, a: Any, b: Any, place: str) -> Any:
    if a is _NO_RESULT or b is _NO_RESULT:
        return b if a is _NO_RESULT else a
    try:
        return merged(truth, a, b)
    except Unmergeable:
        raise InputError(
            f"{place}: the shape of the result depends on the inputs; "
            "return as many values, in the same lists, tuples and dicts, on every path"
        ) from None


def _named(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}".removesuffix(": ")
    except Refusal:
        return type(error).__name__
