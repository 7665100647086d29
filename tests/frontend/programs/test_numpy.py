"""NumPy's arrays and integers keep their types, their wrap-around and their shared memory."""

import operator

import pytest

import xmdd
from tests.frontend.programs.agreement import assert_means_what_python_means

np = pytest.importorskip("numpy", minversion="2")

TABLE = np.array([12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2], np.uint8)
FORM = np.array([[1, 2, 3], [0, 5, -1], [4, 4, 4]])
OPERATORS = [
    "add",
    "sub",
    "mul",
    "floordiv",
    "mod",
    "pow",
    "lshift",
    "rshift",
    "and_",
    "or_",
    "xor",
    "lt",
    "eq",
]


def writes_through_views(x, y):
    grid = np.zeros((2, 3), np.int8)
    grid[x & 1] = (np.array([x, y, 3]) * 37).astype(np.int8)
    grid[1, y % 3] += np.int8(100)
    grid.T[0, 0] = y
    grid[y & 1][2] = 1
    return grid, grid.sum(axis=0)


def changes_type_under_a_branch(x, y):
    total = 0
    for place, weight in enumerate(TABLE[:5]):
        if x >> place & 1:
            total += weight * np.uint8(20)
    return total + y, type(total) is int


def updates_in_place(x, y):
    words = np.array([x, y], np.uint8)
    other = words if x > y else words.copy()
    other *= 40
    other ^= words[::-1].copy()
    return words, other


@pytest.mark.parametrize(
    "function",
    [
        writes_through_views,
        changes_type_under_a_branch,
        updates_in_place,
        lambda x, y: np.array([x, y, 3]) @ FORM @ [y, 1, x],
        lambda x, y: (TABLE[y] << np.uint8(5), -TABLE[y], TABLE[np.array([x & 15, y])].sum()),
        lambda x, y: np.where(np.array([x, y]) > 2, np.roll([x, y], 1), -1),
        lambda x, y: (np.bitwise_xor.reduce([x, y, 5]), np.max([x, y]), np.any([x == 3, y > 9])),
        lambda x, y: np.packbits(np.unpackbits(np.array([x, y], np.uint8))[3:]),
        lambda x, y: np.frombuffer(bytes([x, y]), "<u2") + np.uint16(65000),
        lambda x, y: np.concatenate([TABLE[:2], np.array([x, -y])]).reshape(2, 2).T.cumsum(),
        lambda x, y: np.uint8(x * y),
        lambda x, y: TABLE[3] + x * y,
    ],
)
def test_arrays_mean_what_numpy_means(function):
    assert_means_what_python_means(function, {"x": 5, "y": 4})


@pytest.mark.parametrize("name", OPERATORS)
@pytest.mark.parametrize(("first", "second"), [("uint8", "uint8"), ("int8", "uint8"), ("int8", "")])
def test_an_operator_wraps_as_numpy_does(name, first, second):
    def function(x, y):
        a = np.int64(x * 37).astype(first)
        return getattr(operator, name)(a, np.int64(y - 3).astype(second) if second else y - 3)

    assert_means_what_python_means(function, {"x": 4, "y": 4})


def test_the_users_array_is_left_as_it_was():
    counts = np.zeros(4, int)

    def function(x):
        counts[:] = 0
        counts[x] = 1
        return counts.tolist()

    model = xmdd.from_program(function, {"x": 2})
    assert model.decode_outputs(model.evaluate(2)) == [0, 0, 1, 0]
    assert counts.tolist() == [0, 0, 0, 1]  # From the check's last run.
