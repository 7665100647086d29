"""Corners of Python and NumPy in which a model is easily wrong. Each is held against Python."""

import array
import binascii
import bisect
import collections
import copy
import ctypes
import enum
import warnings
import weakref
import zlib

import pytest

import xmdd

NARROW = {"x": 4, "y": 2}
WIDE = {"x": 32, "y": 32}
WIDE_SAMPLES = [(0, 0), (1, 2), (7, 7), (0x89ABCDEF, 0x01234567), (2**32 - 1, 2**31)]


def assert_agrees(function, widths=NARROW):
    """On every narrow input, or on some wide ones, which are too many to fork."""
    with warnings.catch_warnings(action="ignore"):
        model = xmdd.from_program(function, widths)
        pairs = WIDE_SAMPLES if widths is WIDE else [divmod(each, 4) for each in range(64)]
        for x, y in pairs:
            assignment = x | y << widths["x"]
            assert model.decode_outputs(model.evaluate(assignment)) == function(x, y)


def outcome(function):
    """A function's value, or a number for the type of its exception."""
    try:
        return function()
    except Exception as error:
        return sum(map(ord, type(error).__name__))


def order_of(items):
    return sum(place * item for place, item in enumerate(items, 1))


def word(x):
    return x.to_bytes(4, "big")


@pytest.fixture
def np():
    return pytest.importorskip("numpy", minversion="2")


class Flag(enum.IntFlag):
    A = 1
    B = 2


class Repeating(list):
    def __mul__(self, count):
        return [1]

    def __rmul__(self, count):
        return [2]


class Absorbing(bytes):
    def __radd__(self, other):
        return b"z"


class Constant(dict):
    def __getitem__(self, key):
        return 7


class Key:
    def __init__(self, value):
        self.value = value

    def __hash__(self):
        return hash(self.value)

    def __repr__(self):
        return f"Key({self.value})"


def test_results_of_different_lengths_are_refused_and_not_cut_short():
    def program(x, y):
        a, b = {8, 0, 16}, {0, 8, 16}
        (a if x & 1 else b).add(24)
        return list(a), list(b)

    with pytest.raises(xmdd.InputError, match="shape of the result"):
        xmdd.from_program(program, NARROW)


def test_flags_that_differ_by_path_are_a_result():
    assert_agrees(lambda x, y: (Flag.A if x else Flag.B) | y)


@pytest.mark.parametrize(
    "program",
    [
        lambda x, y: (x * Repeating([y]))[0],
        lambda x, y: (bytes([x]) + Absorbing(b"a"))[0],
        lambda x, y: [Constant(a=x)] == [Constant(a=y)],
        lambda x, y: bytes([x]) + array.array("B", [y]) + memoryview(b"a"),
    ],
)
def test_operators_ask_the_methods_that_python_asks(program):
    assert_agrees(program)


def test_a_subclass_of_a_mutable_built_in_changes_on_its_own_path_alone():
    class Buffer(bytearray):
        pass

    class Queue(collections.deque):
        pass

    def program(x, y):
        buffer, queue = Buffer(2), Queue([1])
        if x > 3:
            buffer.append(1)
            queue.append(y)
        return len(buffer), queue[-1]

    assert_agrees(program)


def test_a_buffer_is_extended_by_the_memory_of_another():
    def program(x, y):
        buffer = bytearray([y])
        buffer.extend(array.array("H", [x]))
        return bytes(buffer), outcome(lambda: array.array("H", [x]).extend(array.array("B", [y])))

    assert_agrees(program)


def test_merged_bytes_can_be_forked_for_a_native_function():
    assert_agrees(lambda x, y: (b"ab" if x > y else b"cd").title())


def test_a_generator_sees_the_items_that_it_has_added():
    def program(x, y):
        words, queue = [x, y], collections.deque([x])
        words.extend(words[-1] ^ words[-2] ^ i for i in range(4))
        words += (len(words) for _ in range(2))
        queue.extend(queue[-1] + y for _ in range(2))
        cells = array.array("Q", [x])
        cells.extend(cells[-1] + y for _ in range(2))
        return words, list(queue), list(cells)

    assert_agrees(program, WIDE)


def test_a_method_that_stops_early_keeps_what_it_has_done():
    def program(x, y):
        items, rest = [], iter([1, x, 3])
        outcome(lambda: items.extend(10 // (each - y) for each in range(3)))
        return len(items), {x + 1}.isdisjoint(rest), len(list(rest))

    assert_agrees(program)


def test_a_buffer_that_is_viewed_keeps_its_size():
    def program(x, y):
        buffer = bytearray([x, y])
        view = memoryview(buffer)
        return outcome(lambda: buffer.append(1)), view[0]

    assert_agrees(program)


def test_a_weak_reference_is_called_without_hashing_its_object():
    def program(x, y):
        key = Key(x)
        return weakref.ref(key)().value + y

    assert_agrees(program)


def test_the_identity_of_equal_strings_is_refused():
    with pytest.raises(xmdd.InputError, match="use == for is"):
        xmdd.from_program(lambda x, y: chr(x) is chr(y), NARROW)


def test_the_order_of_a_set_shows_its_history():
    def program(x, y):
        members = set(range(40))
        members -= set(range(3, 38))
        members.add(x * 5)
        return order_of(members), order_of({x * 3, y * 8} & {0, 8, 3, 24}), order_of({x, 8} ^ {y})

    assert_agrees(program)


@pytest.mark.parametrize(
    "program",
    [
        lambda x, y: outcome(lambda: int(str(y), 37)),
        lambda x, y: outcome(lambda: len(bin(x).replace("0b", b""))),
        lambda x, y: outcome(lambda: len(bin(x)[0.0:])),
        lambda x, y: len("{0[1]}".format(bytes([y, x]))),  # noqa: UP030, UP032
        lambda x, y: outcome(lambda: len("{}{0}".format(x))),  # noqa: F525
        lambda x, y: len("{a}-{0!r:>{1}}".format(x, 4, a=y)),
        lambda x, y: len("%d|%s|%x" % (x > 1, y > 1, x - 9)),  # noqa: UP031
        lambda x, y: len(str([Key(x), bytearray([y])])),
        lambda x, y: ("10" + bin(x)[2:]).count("1"),
        lambda x, y: ("0" + bin(x)[2:])[-3:] == "010",
        lambda x, y: outcome(lambda: bytes.fromhex(chr(5 * x + 40) + "1")[0]),
    ],
)
def test_text_is_what_python_makes(program):
    assert_agrees(program)


@pytest.mark.parametrize(
    "program",
    [
        lambda x, y: binascii.hexlify(word(x)),
        lambda x, y: binascii.unhexlify("%08x%08x" % (x, y)),  # noqa: UP031
        lambda x, y: bytes.fromhex(word(x).hex().upper()),
        lambda x, y: int("{:032b}{:0{}b}".format(x, y, 32)[::-1], 2),
        lambda x, y: int(("0" * 32 + bin(x)[2:])[-32:][::-1], 2),
        lambda x, y: int(f"{x:032b}".translate(str.maketrans("01", "10")), 2),
        lambda x, y: zlib.crc32(word(x), y),
        lambda x, y: (bisect.bisect([1, 7, 7, 900], x), bisect.bisect_left([1, 7, 7, 900], y)),
        lambda x, y: (ctypes.c_uint32(x + y).value, ctypes.c_int16(x).value),
        lambda x, y: (len({x, y} & {1, 2}), len({x} | {y}), len({1, 2} - {x}), len({x} ^ {y})),
        lambda x, y: ({x} < {x, y}, {x, y}.issubset([1, 2]), {x}.isdisjoint([y])),
    ],
)
def test_common_idioms_need_no_fork(program):
    assert_agrees(program, WIDE)


def test_an_integer_of_ctypes_is_shared_as_in_python():
    def program(x, y):
        a = ctypes.c_uint8(30 * x)
        b = a if y & 1 else ctypes.c_uint8(1)
        b.value += 200
        shared = ctypes.c_uint8.from_buffer(a)
        a.value -= y
        return a.value, b.value, shared.value

    assert_agrees(program)


def test_bytes_with_too_many_values_to_fork_are_refused_by_the_function_that_needs_them():
    with pytest.raises(xmdd.InputError, match=r"`bytes\.title` is not modelled"):
        xmdd.from_program(lambda x, y: word(x).title(), WIDE)


@pytest.mark.parametrize(
    "program",
    [
        lambda np, x, y: np.sort(np.frombuffer(bytes([x, y]), np.uint8)).tolist(),
        lambda np, x, y: np.uint8(x) in [(1,), (2,)],
        lambda np, x, y: sum(np.uint8(y) + [1, 2]) + sum([1, 2] + np.uint8(x)),  # noqa: RUF005
        lambda np, x, y: outcome(lambda: np.array([30 * x], object).astype(np.uint8)[0]),
        lambda np, x, y: np.zeros_like([x << 62]).dtype.kind == "i",
        lambda np, x, y: np.sum(x << 61) > 0,
        lambda np, x, y: outcome(lambda: len("%02x" % np.bool_(x))),  # noqa: UP031
        lambda np, x, y: outcome(lambda: np.take(np.arange(24), [2 * x, -y]).sum()),
    ],
)
def test_numpy_gives_the_values_and_types_that_it_gives_in_python(np, program):
    assert_agrees(lambda x, y: program(np, x, y))


def test_a_view_of_another_type_shares_its_memory(np):
    def program(x, y):
        words = np.array([4000 * x, y], np.uint16)
        view = words.view(np.int8)
        words[1] += 300
        seen = [*view, view[y]]
        view[0] = 1
        return seen, words.tolist(), words.view(">u4")[0]

    assert_agrees(program)


@pytest.mark.parametrize(
    "program",
    [
        lambda np, x, y: np.array([x, y], np.uint32).view(np.uint8).tolist(),
        lambda np, x, y: np.einsum("ij,j", np.array([[1, 2], [3, 4]]), np.array([x, y])).tolist(),
        lambda np, x, y: np.append(np.full(2, x), y).tolist(),
        lambda np, x, y: x in np.arange(4),
        lambda np, x, y: copy.deepcopy(np.array([x, y])).tolist(),
        lambda np, x, y: np.arange(256).reshape(16, 16)[[x & 15, y & 15], [x >> 28, y >> 28]].sum(),
        lambda np, x, y: np.unpackbits(np.frombuffer(word(x), np.uint8).reshape(2, 2), 1).tolist(),
    ],
)
def test_common_idioms_of_numpy_need_no_fork(np, program):
    assert_agrees(lambda x, y: program(np, x, y), WIDE)
