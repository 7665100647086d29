"""PYTEST_DONT_REWRITE, or a traced `assert` would call into pytest, and be slow to follow."""

import functools
import itertools
import linecache
import operator

import pytest

import xmdd
from tests.frontend.programs.agreement import assert_means_what_python_means

SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]


def early_exits(x, y):
    total = 0
    for i in range(5):
        if x >> i & 1:
            continue
        if y == i:
            break
        if total > 5:
            return -i
        total += i + 1
    else:
        total *= 2
    return total + i


def euclid(x, y):
    while y:
        x, y = y, x % y
    return x


def recursive(x, y):
    return x if y == 0 else recursive(y, x % y)


def writes_a_list(x, y):
    row = [0, 1, 2, 3]
    if x > 20:
        row[0] = y
        return row
    row[y & 3] += x
    return row


def writes_through_an_alias(x, y):
    a, b = [1, 2], [3, 4]
    chosen = a if x > y else b
    chosen[0] = 9
    return a + b


def writes_a_picked_row(x, y):
    grid = [[0, 1], [2, 3]]
    grid[x & 1][y & 1] = 7
    return grid


def grows_a_list(x, y):
    found = []
    for bit in range(3):
        if x >> bit & 1:
            found.append(y + bit)
    return sum(found), len(found)


def shares_an_iterator(x, y):
    items = iter([3, 5, 7, 11])
    if x & 1:
        next(items)
    return next(items) + y


def closures(x, y):
    count = 0

    def note(value, step=1):
        nonlocal count
        if value > 7:
            count += step
        return count

    return note(x) + note(y, step=2) if x != y else count


def raises(x, y):
    if x == y:
        raise ValueError(f"{x} twice")
    return 100 // (x - 7) + SBOX[x]


def asserts(x, y):
    assert x != 3
    return x + y


def catches(x, y):
    try:
        return x // y
    except ZeroDivisionError:
        return -1


def counts_up(x, y):
    total = 0
    for i in range(y):
        total ^= x + i
    return total


def sets_attributes(x, y):
    box = Box()
    if x < y:
        box.add(x)
    return box.total


class Box:
    def __init__(self):
        self.total = 1

    def add(self, amount):
        if amount & 1:
            self.total += amount


PROGRAMS = [
    early_exits,
    euclid,
    recursive,
    writes_a_list,
    writes_through_an_alias,
    writes_a_picked_row,
    grows_a_list,
    shares_an_iterator,
    closures,
    raises,
    asserts,
    catches,
    counts_up,
    sets_attributes,
    lambda x, y: (x and y, x or y, not x, y != 0 and x // y > 1, 2 < x <= y < 14),
    lambda x, y: (min(x, y, 9), max([x, y], key=lambda v: v % 5), sorted([x, y, 6])),
    lambda x, y: (x in (1, y, 7), x not in {2, 3}, x in range(3, 30, 4), (x, y) < (y, 5)),
    lambda x, y: (sum(i for i in range(9) if x > i if y != i), len([1 for v in (x, y) if v])),
    lambda x, y: (len({x, y, 3}), [x, y, 3].count(3), int(x > y), [x, y] == [y, 4]),
    lambda x, y: all(x % d for d in (2, y)) or any(v > 20 for v in (x, x + y)),
    lambda x, y: functools.reduce(operator.xor, map(abs, (x, -y))) + pow(3, x, 7) + SBOX[y],
]


@pytest.mark.parametrize("function", PROGRAMS)
def test_a_program_means_what_python_means(function):
    assert_means_what_python_means(function, {"x": 5, "y": 4})


def chosen_weights(items):
    total = 0
    for weight, item in enumerate(items, 1):
        if item:
            total += weight
    return total == 100


def test_branches_are_merged_and_not_enumerated():
    model = xmdd.from_program(chosen_weights, {"items": [1] * 40})
    items = [int(weight in (21, 39, 40)) for weight in range(1, 41)]
    assert model.evaluate(model.encode(items=items)) == 1
    assert model.netlist.ands < 120


def test_a_long_conjunction_costs_one_and_for_each_bit_compared():
    def distinct(cells):
        return all(a != b for a, b in itertools.combinations(cells, 2))

    assert xmdd.from_program(distinct, {"cells": [4] * 10}).netlist.ands == 45 * 4 - 1


def test_a_function_with_no_source_is_traced():
    assert_means_what_python_means(eval("lambda x, y: x if x > y else y * 2"), {"x": 5, "y": 4})


def test_source_that_was_edited_after_it_ran_is_not_believed(tmp_path):
    path, scope = tmp_path / "edited.py", {}
    exec(compile("def f(x):\n    return x == 123456789\n", str(path), "exec"), scope)
    path.write_text("def f(x):\n    return x == 987654321\n")
    linecache.checkcache()
    assert xmdd.from_program(scope["f"], {"x": 32}).evaluate(123456789) == 1


def never_ends(x):
    while x != 1:
        x = (5 * x + 2) & 255
    return x


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda x: x / 2, "use // for /"),
        (lambda x: int(x**4 * 1.5), "floats"),
        (lambda x: len(str(x**4)), "text cannot be made"),
        (never_ends, "no bound was found for this loop"),
    ],
)
def test_what_has_no_exact_meaning_is_refused_with_its_line(function, advice):
    with pytest.raises(xmdd.InputError, match=rf"test_control_flow.py:\d+: .*{advice}"):
        xmdd.from_program(function, {"x": 16})


def test_a_division_by_zero_gives_zero_and_a_warning():
    with pytest.warns(xmdd.InputWarning, match="ZeroDivisionError.*y=0"):
        model = xmdd.from_program(lambda x, y: x // y + 1, {"x": 4, "y": 4})
    assert model.evaluate(model.encode(x=9, y=0)) == 0


def test_state_between_calls_is_caught():
    calls = itertools.count()
    with pytest.raises(xmdd.InputError, match="its trace gives"):
        xmdd.from_program(lambda x: x + next(calls), {"x": 4})
