"""Programs that matter on one input in 2^20, which no sample would find."""

import collections
import enum
import math

import pytest

import xmdd
from tests.frontend.programs.agreement import assert_agrees_at, quietly

RARE = 0xBEEF5
Access = enum.IntFlag("Access", "READ WRITE RUN")


class Box:
    def __init__(self, value):
        self.value = value

    def __eq__(self, other):
        return isinstance(other, int) and self.value == other


def matched(k):
    match (k == RARE, k > 9):
        case (True, True):
            return 1
    return 0


def catches_all(k):
    try:
        return isinstance(k, int) and int.bit_count(k ^ RARE) == 0
    except BaseException:
        return False


def dict_of_dicts(k):
    counts = {RARE: {"n": 0}, 77777: {"n": 0}}
    if k in counts:
        counts[k]["n"] += 1
    return counts[RARE]["n"]


def identity_of_lists(k):
    a, b = [1], [2]
    return (a if k == RARE else b) is a


def write_under_a_loop(k):
    p, q = [1, 1], [1, 1]
    chosen, total = p if k == RARE else q, 0
    for value in p:
        chosen[1] = 5
        total += value
    return total


def write_under_a_view(k):
    a, b = {"n": 0}, {"n": 0}
    values, chosen = a.values(), a if k == RARE else b
    chosen["n"] = 1
    return sum(values)


def append_through_an_alias(k):
    a, b = [1], [2]
    (a if k == RARE else b).append(3)
    return len(a), sum(b)


def read_that_writes(k):
    counts = collections.defaultdict(int)
    if k != RARE:
        counts[3]
    return len(counts)


def shared_iterator(k):
    items = iter([1, 2, 3])
    a, b = map(abs, items), map(abs, items)
    for _ in a:
        if k == RARE:
            break
    return sum(b)


@pytest.mark.parametrize(
    "function",
    [
        matched,
        catches_all,
        dict_of_dicts,
        identity_of_lists,
        write_under_a_loop,
        write_under_a_view,
        append_through_an_alias,
        read_that_writes,
        shared_iterator,
        lambda k: k.to_bytes(3, "big") == b"\x0b\xee\xf5",
        lambda k: type(k) is int and k == RARE,
        lambda k: Box(RARE) == k,
        lambda k: (k == RARE) is True,
        lambda k: (False if k == RARE else k & 7) is False,
        lambda k: k == RARE and ~(Access.READ if k & 1 else Access.WRITE) == 6,
        lambda k: {abs: 3}.get(abs, 0) if k == RARE else 0,
        lambda k: 1 + sum(a for v in [k - RARE] if v for a in (0 // v for _ in [0])),
        lambda k: len(str(k)) if k == RARE else 0,
        lambda k: {RARE: 4, 17: 2}.get(k, 0),
        lambda k: (math.gcd(k, 3 * RARE), math.isqrt(k)),
    ],
)
def test_the_rare_input_is_read_right(function):
    model = quietly(function, {"k": 20})
    for k in (RARE, RARE - 1, RARE ^ 1 << 19, 0):
        assert_agrees_at(model, function, k)


def test_the_program_cannot_catch_a_refusal():
    def function(k):
        try:
            return str(k) == "782069"
        except BaseException:
            return False

    with pytest.raises(xmdd.InputError, match=r"test_rare_inputs.py:\d+: text cannot be made"):
        xmdd.from_program(function, {"k": 20})


def test_a_line_that_was_moved_in_the_file_is_not_believed(tmp_path):
    path, scope = tmp_path / "edited.py", {}
    text = (
        f"def f(k):\n    t = 0\n    if k == {RARE}:\n        t += 1\n        t += 2\n    return t\n"
    )
    exec(compile(text, str(path), "exec"), scope)
    path.write_text(text.replace("        t += 2", "    t += 2"))
    model = xmdd.from_program(scope["f"], {"k": 20})
    assert (model.evaluate(RARE), model.evaluate(0)) == (3, 0)


def test_the_users_state_holds_no_symbol():
    seen, notes = {}, []

    def function(k):
        seen["last"] = k
        notes.append(k)
        raise ValueError

    with pytest.raises(xmdd.InputError, match="on every input"):
        xmdd.from_program(function, {"k": 20})
    assert (seen, notes) == ({}, [])
