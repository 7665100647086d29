"""A program with no end is refused by the name of a limit, and Ctrl-C is no program's to catch."""

import itertools
import signal

import pytest

import xmdd
from xmdd.netlist import solver

FEW_STEPS = xmdd.Limits(steps=200_000)


def idles(x):
    while True:
        pass


def counts(x):
    for count in itertools.count():
        x ^= count


def squares(x):
    value = 3
    while True:
        value *= value


def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def recurs(x):
    return recurs(x + 1)


@pytest.mark.parametrize(
    "function",
    [
        idles,
        counts,
        squares,
        lambda x: fibonacci(60) + x,
        lambda x: sum(x for _ in range(10**9)),
        lambda x: sum(range(10**12)),
        lambda x: sorted(itertools.count()),
        lambda x: [x] * 10**10,
    ],
)
def test_endless_work_meets_the_limit_on_steps(function):
    with pytest.raises(xmdd.LimitError, match=r"test_limits.py:\d+: .* limit 'steps' of 200,000"):
        xmdd.from_program(function, {"x": 8}, limits=FEW_STEPS)


@pytest.mark.parametrize(
    ("function", "limit"),
    [
        (lambda x: x**1000, "signals"),
        (lambda x: 1 << (x << 20), "width"),
        (lambda x: 9**9**9, "width"),
    ],
)
def test_a_huge_value_is_refused_from_its_width(function, limit):
    with pytest.raises(xmdd.LimitError, match=f"limit '{limit}'"):
        xmdd.from_program(function, {"x": 8})


def test_endless_recursion_is_refused():
    with pytest.raises(xmdd.InputError, match="no bound was found for this recursion"):
        xmdd.from_program(recurs, {"x": 8})


def test_ctrl_c_in_the_solver_passes_the_programs_handlers(monkeypatch):
    def function(x):
        try:
            while x * x % 1000003 == 77:
                x += 1
        except BaseException:
            return 0
        return x

    monkeypatch.setattr(
        solver, "solve_limited", lambda *_, **__: signal.raise_signal(signal.SIGINT)
    )
    # A shell starts a job in the background with SIGINT ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            xmdd.from_program(function, {"x": 32})
    finally:
        signal.signal(signal.SIGINT, earlier)
