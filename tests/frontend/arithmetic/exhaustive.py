"""Compares an operation's gates with Python's integers, on every input."""

from itertools import product

from xmdd.bdd.tables import variable_tables
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import ValueGraph, bounds, width
from xmdd.limits import Limits

BIT, UNSIGNED, SIGNED = range(2), range(8), range(-8, 8)
OPERANDS = [BIT, UNSIGNED, SIGNED, range(5, 9), range(-7, -3), range(-1, 3), -3, -1, 0, 1, 4, 7]
"""Constants, and ranges of as many values as some inputs have."""
PAIRS = list(product(OPERANDS, repeat=2))


def operand(graph, values):
    """A number that takes these values, and the value that it takes on each word of its inputs."""
    if isinstance(values, int):
        return values, [values]
    bits = len(values).bit_length() - 1
    if values.start == -values.stop:
        return graph.input(bits, is_signed=True), [*range(values.stop), *range(values.start, 0)]
    return op.add(graph.input(bits), values.start), list(values)


def words(netlist):
    """The word that the outputs spell on each assignment, in order."""
    tables = netlist.simulate(*variable_tables(netlist.width))
    return [
        sum((table >> row & 1) << place for place, table in enumerate(tables))
        for row in range(1 << netlist.width)
    ]


def assert_agrees(operation, reference, *operands):
    """The gates give the reference's value, and the range holds it, wherever that is not None.

    The two lowest bits are also built alone, since fewer bits take other gates.
    """
    graph = ValueGraph(Limits())
    numbers, values = zip(*(operand(graph, each) for each in operands), strict=True)
    result = operation(*numbers)
    (low, high), size = bounds(result), width(result) + 1
    whole, lowest = (words(lower(graph, [(result, count)])) for count in (size, 2))
    for row, backwards in enumerate(product(*reversed(values))):
        arguments = backwards[::-1]
        expected = reference(*arguments)
        if expected is not None:
            assert low <= expected <= high, (operands, arguments)
            assert whole[row] == expected % 2**size, (operands, arguments)
            assert lowest[row] == expected % 4, (operands, arguments)


def ands(operation, *widths, bits=None):
    """The ANDs that an operation takes on unsigned words, for all its bits or the lowest."""
    graph = ValueGraph(Limits())
    result = operation(*map(graph.input, widths))
    return lower(graph, [(result, bits or width(result))]).ands
