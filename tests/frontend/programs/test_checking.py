"""The comparison of a model with its program, and what is said of it."""

import hashlib
import itertools

import pytest

import xmdd


def changes_after_its_trace(test):
    """A function whose trace sees 0 where its runs give 1, on the inputs that pass a test."""
    calls = itertools.count()
    return lambda k: test(k) & min(next(calls), 1) | test(k) & k >> 70


def hard_to_invert(k):
    for _ in range(12):
        k = (k * k + 0x9E3779B97F4A7C15 ^ k >> 29) & (1 << 64) - 1
    return k


def test_the_solver_finds_the_one_input_on_which_a_model_is_wrong():
    function = changes_after_its_trace(lambda k: k * 3 + 1 == 0x1234567890ABCDEF * 3 + 1)
    with pytest.raises(xmdd.InputError, match=f"on k={0x1234567890ABCDEF} the function returns 1"):
        xmdd.from_program(function, {"k": 64})


def test_an_example_finds_what_the_solver_cannot():
    key = int.from_bytes(hashlib.md5(b"key").digest()[:8])
    image = hard_to_invert(key)
    function = changes_after_its_trace(lambda k: hard_to_invert(k) == image)
    with pytest.raises(xmdd.InputError, match=f"on k={key} the function returns 1"):
        xmdd.from_program(function, {"k": 64}, examples=[{"k": key}])


def test_the_check_says_when_it_never_saw_a_condition_hold():
    image = hard_to_invert(0x1234567890ABCDEF)
    model = xmdd.from_program(lambda k: hard_to_invert(k) == image, {"k": 64})
    assert model.check.endswith("but on none where it is True")


@pytest.mark.parametrize(
    ("examples", "fault"),
    [
        ({"x": 1}, "must be a list"),
        ([{"x": 16}], "example 1: x must be an integer from 0 to 15"),
        ([{"x": 1}, {"y": 1}], "example 2: it needs a value for each of x"),
    ],
)
def test_a_bad_example_is_refused(examples, fault):
    with pytest.raises(xmdd.InputError, match=fault):
        xmdd.from_program(lambda x: x, {"x": 4}, examples=examples)


@pytest.mark.parametrize(
    "function",
    [
        lambda k: k.to_bytes(4) == "abcd",
        lambda k: k == 1 << 40,
        lambda k: k * k % 4 == 2,
        lambda k: k > 9 and k + 1 < 7,
    ],
)
def test_a_constant_condition_gets_a_warning(function):
    with pytest.warns(xmdd.InputWarning, match="the result is False on every input"):
        xmdd.from_program(function, {"k": 32})


def test_verify_says_that_its_proof_starts_from_the_model():
    model = xmdd.from_program(lambda k: k == 77777, {"k": 20}, examples=[{"k": 77777}])
    verification = xmdd.synthesize(model, "phase", controls=1).verify()
    assert verification.proved
    assert f"starts from the model, which matched its program {model.check}" in str(verification)
    assert "1 given as examples" in model.check


def test_a_model_that_is_no_program_has_no_such_note():
    assert "model" not in str(xmdd.synthesize(xmdd.from_expression("a & b")).verify())
