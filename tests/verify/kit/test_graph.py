import pytest

from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.specification import OutOfRoomError


def test_a_cone_stops_at_its_leaves_and_lists_operands_first():
    graph = XorAndGraph(3)
    low = graph.append(False, (2, 5))
    middle = graph.append(True, (low, 6))
    top = graph.append(False, (middle, low ^ 1))
    assert graph.cone([top]) == ([1, 2, 3], {4: [2, 5], 5: [8, 6], 6: [10, 9]})
    assert list(graph.cone([top])[1]) == [4, 5, 6]
    assert graph.cone([top], {4}) == ([4, 3], {5: [8, 6], 6: [10, 9]})


def test_a_merge_keeps_the_complement_and_never_replaces_an_input():
    graph = XorAndGraph(1)
    inverse = graph.append(False, (3, 3))
    graph.merge(2, inverse ^ 1)
    assert graph.current(2) == 2
    graph.merge(inverse ^ 1, 2)
    assert graph.current(inverse) == 3


def test_a_merge_that_closes_a_loop_is_noticed():
    graph = XorAndGraph(2)
    first = graph.append(False, (2, 4))
    graph.merge(first, graph.append(False, (first, 2)))
    with pytest.raises(OutOfRoomError):
        graph.cone([graph.current(first)])
