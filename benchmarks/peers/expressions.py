"""A truth table as an expression over x0, x1, ..., since Qiskit takes no table."""

_FALSE, _TRUE = "x0 & ~x0", "x0 | ~x0"


def values_of(n: int, table: int) -> list[int]:
    """The rows of the function of `n` inputs whose value on k is bit k of `table`."""
    return [table >> k & 1 for k in range(1 << n)]


def minterms(values: list[int]) -> str:
    """One product for each of the `values` that is 1: the direct way."""
    n = len(values).bit_length() - 1
    terms = [
        " & ".join(f"x{i}" if k >> i & 1 else f"~x{i}" for i in range(n))
        for k, value in enumerate(values)
        if value
    ]
    # Qiskit evaluates by recursion, which a long flat sum would overflow.
    while len(terms) > 1:
        terms = [f"({' | '.join(terms[i : i + 2])})" for i in range(0, len(terms), 2)]
    return terms[0] if terms else _FALSE


def nested(values: list[int]) -> str:
    """The Shannon expansion of `values`. Qiskit makes the same circuit of it, and much sooner."""
    if len(set(values)) == 1:
        return _TRUE if values[0] else _FALSE
    half = len(values) // 2
    low, high, x = nested(values[:half]), nested(values[half:]), half.bit_length() - 1
    if low == high:
        return low
    branches = ((f"~x{x}", low), (f"x{x}", high))
    terms = [a if b == _TRUE else f"{a} & {b}" for a, b in branches if b != _FALSE]
    return f"({' | '.join(terms)})"
