"""Calls a SAT solver of `python-sat` so that Ctrl-C works inside the call.

Left to itself, that library puts its own handler on SIGINT, jumps out of the solver from there,
raises an ordinary `Exception`, and leaves the signal blocked. With `expect_interrupt` it touches no
signal. But Python runs a handler only in the main thread, and not while that is in native code. So
the solver gets a thread of its own, and the main thread waits for it.
"""

import threading
from collections.abc import Iterable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

_BRIEF_CONFLICTS = 1_000
"""A call of so few is over before a person would notice, and is spared the cost of a thread."""
_SECONDS_PER_LOOK = 0.05
"""On Windows a signal does not end a wait, so the main thread wakes up to look for one."""


def solve_limited(
    solver: Any, assumptions: Iterable[int] = (), *, conflicts: int | None = None
) -> bool | None:
    """Whether the solver's clauses can be met, or None if its budget ran out.

    Whatever a signal's handler raises, such as `KeyboardInterrupt`, stops the solver and is passed
    on. A handler that raises nothing does not change the answer.

    Args:
        solver: A Glucose or MiniSat solver of `python-sat`.
        assumptions: Literals that are taken to be true for this call.
        conflicts: The call's budget. By default it is whatever the solver was given before.
    """
    literals = list(assumptions)
    if conflicts is not None:
        solver.conf_budget(conflicts)
    is_brief = conflicts is not None and conflicts <= _BRIEF_CONFLICTS
    if is_brief or threading.current_thread() is not threading.main_thread():
        return _solve_here(solver, literals)
    return _solve_in_thread(solver, literals)


def _solve_here(solver: Any, assumptions: list[int]) -> bool | None:
    answer: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
    return answer


def _solve_in_thread(solver: Any, assumptions: list[int]) -> bool | None:
    answer: Future[bool | None] = Future()

    def work() -> None:
        if answer.set_running_or_notify_cancel():
            try:
                answer.set_result(_solve_here(solver, assumptions))
            except BaseException as error:
                answer.set_exception(error)

    try:
        try:
            threading.Thread(target=work, name="xmdd-solver", daemon=True).start()
        except RuntimeError:  # The system has no thread to spare.
            work()
        while not answer.done():
            wait([answer], _SECONDS_PER_LOOK)
    finally:
        if not answer.done() and not answer.cancel():
            _stop(solver, answer)
    return answer.result()


def _stop(solver: Any, answer: Future[bool | None]) -> None:
    """Wait until the solver has stopped, even through a second Ctrl-C: the caller may free it."""
    while not answer.done():
        with suppress(KeyboardInterrupt):
            solver.interrupt()
            wait([answer], _SECONDS_PER_LOOK)
    solver.clear_interrupt()
