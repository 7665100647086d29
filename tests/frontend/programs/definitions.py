"""The classes and helpers that random programs use, as a user's own module would hold them."""

import contextlib
import enum
from dataclasses import dataclass, field

Access = enum.IntFlag("Access", "READ WRITE RUN")


class RejectedError(ValueError):
    def __init__(self, code):
        super().__init__("rejected")
        self.code = code


class Cell:
    step = 1

    def __init__(self, value):
        self.value = value & 15

    @property
    def low(self):
        return self.value & 3

    @low.setter
    def low(self, bits):
        self.value = self.value & 12 | bits & 3

    def bump(self, amount):
        self.value = (self.value + amount + self.step) & 15
        return self.value

    def __add__(self, other):
        return type(self)(self.value + other.value)

    def __rxor__(self, other):
        return other ^ self.value

    def __ixor__(self, other):
        self.value ^= other & 15
        return self

    def __eq__(self, other):
        return self.value == other if isinstance(other, int) else NotImplemented

    def __lt__(self, other):
        return self.value < other.value

    def __bool__(self):
        return self.value > 2


class Flipped(Cell):
    step = 3

    def __init__(self, value):
        super().__init__(~value if value & 1 else value)

    def bump(self, amount):
        return super().bump(amount) ^ 5


class Slotted:
    __slots__ = ("first", "second")

    def __init__(self, first):
        self.first = first

    def __len__(self):
        return 2 if hasattr(self, "second") else 1

    def __call__(self, value):
        return self.first ^ value


@dataclass(frozen=True, order=True, slots=True)
class Point:
    a: int
    b: int = 2

    def __neg__(self):
        return Point(self.b, -self.a)


@dataclass
class Tally:
    total: int
    items: list = field(default_factory=lambda: [0, 0])

    def __post_init__(self):
        if self.total > 3:
            self.items[0] = self.total & 7


class Restoring:
    """Puts back a row's first item, and swallows one kind of error."""

    def __init__(self, row):
        self.row = row

    def __enter__(self):
        self.saved = self.row[0]
        return self.row

    def __exit__(self, kind, error, traceback):
        self.row[0] = self.saved
        return kind is RejectedError


@contextlib.contextmanager
def bumped(cell):
    cell.bump(1)
    try:
        yield cell.low
    finally:
        cell.bump(2)


def helper(v, row):
    if v & 2:
        return v >> 1
    row[0] = (row[1] + v) % 8
    return row[0]


def checked(v):
    if v & 7 == 5:
        raise RejectedError(v & 15)
    return v


def fold(v, depth):
    return v & 15 if depth == 0 else fold(v, depth - 1) ^ depth & 7


def some(v, row):
    yield v & 7
    if v & 1:
        row[1] = v & 3
        yield 9
    return v & 2


def more(v, row):
    last = yield from some(v, row)
    yield from (last, 4)


def accumulator(total):
    while True:
        total = (total + (yield total)) & 15


def counter(count):
    def advance(amount):
        nonlocal count
        if amount & 1:
            count = (count + amount) & 15
        return count

    return advance
