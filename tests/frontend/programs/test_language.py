"""Classes, exceptions, patterns, generators and the like mean what they mean in Python."""

import collections
import contextlib
import copy
import dataclasses
import enum
import functools
import hashlib
import heapq
import itertools
import math
import operator
import random
import sys
import typing

import pytest

from tests.frontend.programs.agreement import assert_means_what_python_means

TABLE = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]
LAST = 0


@dataclasses.dataclass
class Point:
    x: int
    y: int = 3
    notes: list = dataclasses.field(default_factory=list)

    def __add__(self, other):
        return Point(self.x + other.x, self.y ^ other.y)

    def __radd__(self, other):
        return Point(self.x + other, self.y)

    @property
    def area(self):
        return self.x * self.y

    @area.setter
    def area(self, value):
        self.x = value

    @classmethod
    def diagonal(cls, value):
        return cls(value, value)


class Run(Point):
    def __init__(self, x):
        super().__init__(x, x + 1)

    def __len__(self):
        return self.x

    def __getitem__(self, place):
        if place > 2:
            raise IndexError
        return self.x + place

    def __call__(self, value):
        return self.x - value


@dataclasses.dataclass(frozen=True, order=True, slots=True)
class Key:
    high: int
    low: int


class Pair(typing.NamedTuple):
    a: int
    b: int


class Colour(enum.Enum):
    RED, GREEN, BLUE = 1, 2, 3


class RejectedError(Exception):
    def __init__(self, value):
        super().__init__(f"rejected {value}")
        self.value = value


class Guard:
    depth = 0

    def __enter__(self):
        self.depth += 1
        return self

    def __exit__(self, kind, error, trace):
        self.depth += 10
        return kind is ZeroDivisionError


@contextlib.contextmanager
def noting(notes):
    notes.append(1)
    try:
        yield
    finally:
        notes[0] += 5


def ones(value):
    for place in range(5):
        if value >> place & 1:
            yield place
    yield 9
    return 3


def ones_and_end(value):
    yield (yield from ones(value))


def mixed(depth, value):
    return value if depth == 0 else mixed(depth - 1, (value * 3 + 1) & 31)


def dataclasses_have_operators_and_properties(x, y):
    p = Point(x) + Point(y, x)
    if x > y:
        p.area = y
    q = Point.diagonal(y) if x & 1 else p
    q.x += 1
    return p.area, q == p, q is p, (1 + p).x, dataclasses.replace(p, y=2).y


def frozen_dataclasses_are_ordered(x, y):
    return dataclasses.astuple(Key(x, y)), Key(x, y) < Key(y, 3), max(Key(x, 1), Key(y, 2)).low


def a_subclass_has_its_special_methods(x, y):
    run = Run(x)
    return len(run), bool(run), list(run), y in run, run(y), isinstance(run, Point), run.y


def named_tuples_merge(x, y):
    pair = Pair(x, y) if x > 3 else Pair(1, 2)
    return pair._replace(a=y), pair.b, pair._asdict()["a"], pair == (1, 2)


def members_of_an_enum_stay_apart(x, y):
    colour = Colour.RED if x & 1 else Colour.GREEN if y & 1 else Colour.BLUE
    return colour.value + (colour is Colour.GREEN), Colour(x % 3 + 1).value


def handlers_nest(x, y):
    total = 0
    try:
        try:
            if x == 3:
                raise RejectedError(y)
            total = x // y + TABLE[x]
        except RejectedError as error:
            total = error.value + 100
        except (IndexError, KeyError):
            raise
        else:
            total += 1
        finally:
            total += 1000
    except ZeroDivisionError:
        total -= 7
    except LookupError:
        total = -1
    return total


def managers_see_exceptions(x, y):
    total, notes = 5, []
    with Guard() as guard, noting(notes):
        total = x // y
    with contextlib.suppress(IndexError):
        total += TABLE[x]
    return total, guard.depth, notes


def patterns_match(x, y):
    match (x, y, Point(x, y), {"key": x}):
        case (0, *_):
            return 1
        case (1 | 2, b, *_) if b > 3:
            return b
        case [int(a), 3, *rest]:
            return a + len(rest)
        case (_, _, Point(a, y=4), _):
            return -a
        case (*_, {"key": 5, **others}):
            return len(others)
    return 9


def generators_filter_and_delegate(x, y):
    items = ones_and_end(x)
    return next(items), sum(items), sum(i * v for i, v in enumerate(ones(y))), max(ones(x))


def imports_stand_anywhere(x, y):
    import math as m
    from functools import reduce

    return m.gcd(x, y), m.isqrt(x * y), reduce(operator.mul, [x, y, 2]), m.lcm(x, y), m.comb(x, 2)


def recursion_is_deep(x, y):
    return mixed(400, x ^ y)


def dicts_take_any_key(x, y):
    table, groups = {1: 2, 5: x, 30: 7}, collections.defaultdict(list)
    groups[x & 1].append(y)
    if x in table:
        table[x] = y
    counts = collections.Counter([x & 1, y & 1, 1])
    found = table.get(x, 0), table.get(y) is None, {(1, 2): 3}.get((x, y), 4)
    return found, sum(table.values()), counts[1], len(groups[0]), dict(table) == {1: y}


def sets_hold_symbols(x, y):
    seen, total = set(), 0
    for value in (x, y, 3, x & y):
        if value not in seen:
            seen.add(value)
            total += value
    return total, len(seen), {x, y} == {1, 2}, sum(sorted({x & 3, y & 3}))


def a_list_has_a_length_that_depends_on_the_inputs(x, y):
    odd = [value for value in (x, y, 3, x ^ y) if value & 1]
    odd.append(2)
    return len(odd), sum(odd), odd[0], odd[-2], max([*odd, 5]), 7 in odd, odd.pop(0), odd == [2]


def iterators_are_lazy(x, y):
    return (
        list(itertools.accumulate([x, y, 1])),
        list(itertools.islice(itertools.cycle([x, y]), 3)),
        [a ^ b for a, b in itertools.product((x, y), repeat=2)],
        sum(itertools.takewhile(lambda value: value < 9, [y, x, 3])),
        sum(itertools.islice(filter(None, [x, y]), 3)),
        sum(range(y, x, 3)) + sum(reversed(range(y))),
        sorted([(x, 1), (y, 2), (4, 3)], key=operator.itemgetter(0), reverse=True),
    )


def copies_are_their_own(x, y):
    grid = [[x, 1], [y, 2]]
    other = copy.deepcopy(grid)
    other[x & 1][y & 1] = 7
    queue = collections.deque([x, y, 1], 3)
    queue.rotate(1)
    queue.append(5)
    return grid, other, list(queue)


def definitions_nest(x, y):
    class Local:
        base = x

        def total(self):
            return self.base + y

    @functools.cache
    def fibonacci(n):
        return n + x if n < 2 else (fibonacci(n - 1) + fibonacci(n - 2)) & 255

    def scaled(a, *, by=2):
        return a * by

    if y:
        Local.base += 1
    return Local().total(), fibonacci(40), functools.partial(scaled, x)(by=y)


def a_cache_skips_the_second_call(x, y):
    calls = []

    @functools.cache
    def noted(value):
        calls.append(1)
        return [value]

    noted(x & 3).append(7)
    return len(noted(y & 3)), len(calls)


def globals_are_variables(x, y):
    global LAST
    LAST = x
    if y:
        LAST += 1
    return LAST


def a_variable_may_be_unbound(x, y):
    if x > 3:
        value = y
    try:
        return value
    except UnboundLocalError:
        return -1


def open_loops_end(x, y):
    while x >= 10:
        x -= 10
    for root in itertools.count():
        if root * root >= x + y:
            break
    return x, root


def what_is_not_modelled_forks(x, y):
    heap = [x & 3, 2, y & 3]
    heapq.heapify(heap)
    return heap[0], int(x / 2), x < 7.5, len(str(x)), math.factorial(y & 3)


def what_cannot_be_taken_back_runs_for_each_answer(x, y):
    digest, chance = hashlib.md5(), random.Random(1)
    if x & 1:
        digest.update(b"a")
    if y > 3:
        chance.random()
    return digest.digest()[0] + x + chance.randrange(9)


def a_guarded_exception_gives_zero(x, y):
    if x == y:
        raise RuntimeError(f"{x} twice")
    if x == 20:
        sys.exit(1)
    return x + 1


@pytest.mark.parametrize(
    "function",
    [
        dataclasses_have_operators_and_properties,
        frozen_dataclasses_are_ordered,
        a_subclass_has_its_special_methods,
        named_tuples_merge,
        members_of_an_enum_stay_apart,
        handlers_nest,
        managers_see_exceptions,
        patterns_match,
        generators_filter_and_delegate,
        imports_stand_anywhere,
        recursion_is_deep,
        dicts_take_any_key,
        sets_hold_symbols,
        a_list_has_a_length_that_depends_on_the_inputs,
        iterators_are_lazy,
        copies_are_their_own,
        definitions_nest,
        a_cache_skips_the_second_call,
        globals_are_variables,
        a_variable_may_be_unbound,
        open_loops_end,
        what_is_not_modelled_forks,
        what_cannot_be_taken_back_runs_for_each_answer,
        a_guarded_exception_gives_zero,
    ],
)
def test_a_program_means_what_python_means(function):
    assert_means_what_python_means(function, {"x": 5, "y": 4})


def compiled(text):
    scope = {}
    exec(text, scope)
    return scope["f"]


def test_annotations_of_a_nested_helper_are_no_obstacle():
    text = "from __future__ import annotations\ndef f(x):\n def g(v: Word) -> Word: return v + 1\n"
    assert_means_what_python_means(compiled(f"{text} return g(x)"), {"x": 4})


@pytest.mark.skipif(sys.version_info < (3, 12), reason="the syntax is Python 3.12's")
def test_generic_functions_are_traced():
    text = "def f[T](x: T):\n def g[U: int](v: U): return v + 1\n return g(x)"
    assert_means_what_python_means(compiled(text), {"x": 4})
