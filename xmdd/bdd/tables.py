"""Truth tables as integers, whose bit k is f(k), to and from a `Bdd`."""

from collections.abc import Sequence

from xmdd.bdd.nodes import FALSE, TRUE, Bdd, BddBuilder


def variable_table(variable: int, width: int) -> int:
    """The truth table of one variable among `width`.

    >>> bin(variable_table(1, 3))
    '0b11001100'
    """
    run = 1 << variable
    table = ((1 << run) - 1) << run
    for doubling in range(variable + 1, width):
        table |= table << (1 << doubling)
    return table


def variable_tables(width: int) -> tuple[list[int], int]:
    """The truth tables of all the variables, and that of true: the arguments of a `simulate`.

    >>> variable_tables(2) == ([0b1010, 0b1100], 0b1111)
    True
    """
    return [variable_table(each, width) for each in range(width)], (1 << (1 << width)) - 1


def algebraic_normal_form(table: int, width: int) -> int:
    """Bit m says whether the product of the variables in m is a term of the function's XOR.

    >>> bin(algebraic_normal_form(0b1110, 2))
    '0b1110'
    """
    for variable in range(width):
        table ^= table << (1 << variable) & variable_table(variable, width)
    return table


def exchanged(table: int, low: int, high: int, width: int) -> int:
    """The table with two variables exchanged.

    >>> exchanged(variable_table(0, 3), 0, 2, 3) == variable_table(2, 3)
    True
    """
    distance = (1 << high) - (1 << low)
    moved = (table ^ table >> distance) & variable_table(low, width) & ~variable_table(high, width)
    return table ^ moved ^ moved << distance


def bdd_of_tables(tables: Sequence[int], width: int) -> Bdd:
    """The BDD of these tables, with the last input on top."""
    builder = BddBuilder(range(width - 1, -1, -1))
    seen: list[dict[int, int]] = [{0: FALSE, 1: TRUE}, *({} for _ in range(width))]
    halves = [(1 << (1 << variable)) - 1 for variable in range(width)]

    # The depth is the logarithm of the table's size, so recursion is safe.
    def edge_of(table: int, variables: int) -> int:
        edge = seen[variables].get(table)
        if edge is None:
            top = variables - 1
            low, high = edge_of(table & halves[top], top), edge_of(table >> (1 << top), top)
            edge = seen[variables][table] = builder.node(width - variables, low, high)
        return edge

    return builder.snapshot([edge_of(table, width) for table in tables])


def support_tables(bdd: Bdd) -> list[int]:
    """The outputs' truth tables over the support alone, its top variable being the highest bit."""
    heights = {level: height for height, level in enumerate(sorted(set(bdd.levels))[::-1])}
    tables = [0]

    def widened(edge: int, height: int) -> int:
        table = tables[edge >> 1]
        for doubling in range(heights[bdd.levels[edge >> 1]], height):
            table |= table << (1 << doubling)
        return table ^ (1 << (1 << height)) - 1 if edge & 1 else table

    for node in range(1, len(bdd.levels)):
        below = heights[bdd.levels[node]] - 1
        low, high = (widened(edge, below) for edge in (bdd.lows[node], bdd.highs[node]))
        tables.append(low | high << (1 << below))
    return [widened(root, len(heights) - 1) for root in bdd.roots]
